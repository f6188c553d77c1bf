// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/survivor_search.h"

#include <array>
#include <utility>

namespace gr::softfec::link {
namespace {

constexpr size_t most_taps = 2 * echo_reach + 3;

// Tuned on three Rayleigh taps with a Doppler spread of up to 1e-3 of the symbol rate, and guarded
// by test_link_fading.py: the survivors, how many nats one may lie behind the best, and the step of
// the LMS. The slopes' step damps the loop to 0.7.
constexpr size_t most_survivors = 16;
constexpr float most_behind = 12;
constexpr float tap_step = 0.03F;
constexpr float slope_step = tap_step * tap_step / 2;

struct survivor {
    float cost = 0;
    std::array<sample, most_taps> taps{};
    std::array<sample, most_taps> slopes{};
    std::array<sample, most_taps> symbols{}; ///< the latest comes first
};

struct branch {
    float cost;
    uint32_t parent;
    sample symbol;
    sample error;
};

class search
{
public:
    search(const sample_vector& taps, double noise, const soft_symbol* next)
        : d_taps(taps.size()), d_margin(most_behind * static_cast<float>(noise)), d_survivors(1)
    {
        for (size_t tap = 0; tap < d_taps; ++tap) {
            d_survivors[0].taps[tap] = taps[tap];
            d_survivors[0].symbols[tap] = (next - 1 - tap)->mean;
        }
    }

    void step(sample received, const sample* points, size_t count)
    {
        extend(received, points, count);
        d_next.clear();
        d_first_of_step.push_back(d_steps.size());
        for (const branch& one : d_branches)
            if (d_next.size() < most_survivors && !ends_like_a_better_one(one))
                keep(one);
        d_survivors.swap(d_next);
    }

    void trace_back(soft_symbol* symbols, size_t count) const
    {
        uint32_t index = 0;
        for (size_t step = d_first_of_step.size(); step-- > 0;) {
            const auto& [parent, symbol] = d_steps[d_first_of_step[step] + index];
            if (step < count)
                symbols[step].mean = symbol;
            index = parent;
        }
    }

private:
    /// Leaves the branches that are near the best, in order.
    void extend(sample received, const sample* points, size_t count)
    {
        d_branches.clear();
        float best = INFINITY;
        for (uint32_t parent = 0; parent < d_survivors.size(); ++parent) {
            const survivor& from = d_survivors[parent];
            sample rest = received;
            for (size_t tap = 1; tap < d_taps; ++tap)
                rest -= from.taps[tap] * from.symbols[tap - 1];
            for (size_t i = 0; i < count; ++i) {
                const sample error = rest - from.taps[0] * points[i];
                if (const float cost = from.cost + std::norm(error); cost <= best + d_margin) {
                    best = std::min(best, cost);
                    d_branches.push_back({cost, parent, points[i], error});
                }
            }
        }
        if (d_branches.empty()) // the taps have run away
            d_branches.push_back({best = 0, 0, points[0], 0});
        const auto is_far = [&](const branch& one) { return one.cost > best + d_margin; };
        d_branches.erase(std::remove_if(d_branches.begin(), d_branches.end(), is_far),
                         d_branches.end());
        std::sort(d_branches.begin(), d_branches.end(),
                  [](const branch& a, const branch& b) { return a.cost < b.cost; });
    }

    bool ends_like_a_better_one(const branch& one) const
    {
        const sample* before = d_survivors[one.parent].symbols.data();
        return std::any_of(d_next.begin(), d_next.end(), [&](const survivor& kept) {
            return kept.symbols[0] == one.symbol &&
                   std::equal(before, before + d_taps - 2, &kept.symbols[1]);
        });
    }

    void keep(const branch& one)
    {
        const survivor& from = d_survivors[one.parent];
        survivor& next = d_next.emplace_back();
        next.cost = one.cost - d_branches.front().cost;
        for (size_t tap = 0; tap < d_taps; ++tap) {
            next.symbols[tap] = tap == 0 ? one.symbol : from.symbols[tap - 1];
            const sample gradient = one.error * std::conj(next.symbols[tap]);
            next.slopes[tap] = from.slopes[tap] + slope_step * gradient;
            next.taps[tap] = from.taps[tap] + next.slopes[tap] + tap_step * gradient;
        }
        d_steps.emplace_back(one.parent, one.symbol);
    }

    size_t d_taps;
    float d_margin;
    std::vector<survivor> d_survivors;
    std::vector<survivor> d_next;
    std::vector<branch> d_branches;
    std::vector<std::pair<uint32_t, sample>> d_steps; ///< each survivor's parent and symbol
    std::vector<size_t> d_first_of_step;
};

} // namespace

void search_survivors(const sample* received, const sample_vector& taps, double noise,
                      const sample_vector& points, size_t first, size_t end, soft_symbol* symbols)
{
    search paths(taps, noise, symbols + first);
    for (size_t place = first; place < end; ++place)
        if (symbols[place].variance == 0)
            paths.step(received[place], &symbols[place].mean, 1);
        else
            paths.step(received[place], points.data(), points.size());
    paths.trace_back(symbols + first, end - first);
}

} // namespace gr::softfec::link
