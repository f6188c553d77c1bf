// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/dsss/barker_synchroniser.h"

#include <cfloat>

// A matched filter for the Barker code, whose power is folded over 16 symbols into a delay profile.
// A peak there is a preamble. A RAKE receiver, with a finger on each strong path, then detects the
// DBPSK symbols differentially, and their descrambled bits are searched for the start frame
// delimiter (SFD). Running the scrambler backwards from there gives the symbols before it, as
// training. Their correlations at lags of 1 and 12 give the frequency offset.
//
// Guards: barker_synchroniser.* and test_wlan_dsss.py.

namespace gr::softfec::wlan::dsss {
namespace {

/// Tuned: the symbols in a delay profile.
constexpr size_t look_symbols = 16;
constexpr int look_ticks = (look_symbols + 1) * symbol_ticks + subchannel_view::margin;

/// Derived: a peak's height above the mean, for one antenna. In noise, each of the 20 delays has a
/// lighter tail than Gamma(16) / 16, so less than one look in 9000 gets there.
constexpr float least_peak = 1.5F;
/// Tuned: a path gets a finger if the strongest is less than so many times as high.
constexpr int finger_range = 8;
/// Tuned: a symbol that disagrees with the SYNC field undoes so many that agree.
constexpr int disagreement_cost = 4;

/// Derived: with so many bits of the SYNC field before the delimiter, random bits pass for either
/// preamble, in either sign, at one place in 2^22.
constexpr size_t checked_sync_bits = 8;
/// Standard: IEEE 802.11-2020, 16.2.4.
constexpr size_t scrambler_bits = 7;
constexpr size_t least_symbols = delimiter_bits + checked_sync_bits + scrambler_bits + 1;

// Tuned: training takes at most so many symbols, and leaves the first to the gain control.
constexpr size_t most_symbols = 88;
constexpr size_t settling_symbols = 8;

} // namespace

barker_synchroniser::barker_synchroniser(subchannel_view& input, instruction_set simd)
    : d_input(input), d_kernels(sample_kernels_for(simd)), d_matches(input.antenna_count()),
      d_profiles(d_matches.size()), d_scales(d_matches.size())
{
    for (size_t part = 0; part < barker.size() * symbol_ticks; ++part)
        d_template[part / barker.size()] +=
            barker[part / symbol_ticks] / (barker.size() * symbol_ticks);
}

void barker_synchroniser::correlate(int64_t first, size_t symbols)
{
    const size_t count = symbols * symbol_ticks;
    grow(d_centred, count + symbol_ticks);
    for (size_t antenna = 0; antenna < d_matches.size(); ++antenna) {
        const sample* samples = d_input.view(antenna, first, count + symbol_ticks);
        subtract(samples, mean_of(samples, count), count + symbol_ticks, d_centred.data());
        grow(d_matches[antenna], count);
        d_kernels.correlate(d_template.data(), symbol_ticks, d_centred.data(), 1, count,
                            d_matches[antenna].data());
    }
}

float barker_synchroniser::look(int64_t end)
{
    correlate(end - look_ticks, look_symbols);
    std::array<float, symbol_ticks> total{};
    for (size_t antenna = 0; antenna < d_matches.size(); ++antenna) {
        auto& profile = d_profiles[antenna] = {};
        // Each symbol counts alike, so that the edge of a loud packet makes no peak.
        float all = FLT_MIN;
        for (size_t symbol = 0; symbol < look_symbols; ++symbol) {
            const sample* matches = &d_matches[antenna][symbol * symbol_ticks];
            std::array<float, symbol_ticks> powers;
            float sum = FLT_MIN * symbol_ticks;
#pragma omp simd reduction(+ : sum)
            for (int tick = 0; tick < symbol_ticks; ++tick)
                sum += powers[tick] = std::norm(matches[tick]);
            const float scale = 1.0F * symbol_ticks / look_symbols / sum;
            for (int tick = 0; tick < symbol_ticks; ++tick)
                profile[tick] += scale * powers[tick];
            all += sum;
        }
        d_scales[antenna] = 1 / all;
        for (int tick = 0; tick < symbol_ticks; ++tick)
            total[tick] += profile[tick] - 1;
    }
    const float peak = *std::max_element(total.begin(), total.end());
    return peak > least_peak * std::sqrt(static_cast<float>(d_matches.size())) ? peak : 0;
}

/// On the paths around the strongest, whose tick in the second symbol it returns.
int barker_synchroniser::place_fingers()
{
    int peak = 0;
    float most = 0;
    for (const auto& profile : d_profiles)
        if (const auto* best = std::max_element(profile.begin(), profile.end()); *best > most) {
            most = *best;
            peak = symbol_ticks + static_cast<int>(best - profile.begin());
        }
    d_fingers.clear();
    for (size_t antenna = 0; antenna < d_matches.size(); ++antenna)
        for (int tick = peak - symbol_ticks / 2; tick < peak + symbol_ticks / 2; ++tick)
            if (const float level = d_profiles[antenna][tick % symbol_ticks] - 1;
                level > (most - 1) / finger_range)
                d_fingers.push_back({&d_matches[antenna][tick], level * d_scales[antenna]});
    return peak;
}

sample barker_synchroniser::turn_at(size_t symbol, size_t lag) const
{
    sample sum;
    for (const auto& [first, weight] : d_fingers)
        sum +=
            weight * first[symbol * symbol_ticks] * std::conj(first[(symbol - lag) * symbol_ticks]);
    return sum;
}

/// Runs the scrambler backwards from the delimiter, which ends before symbol `end`, for as long as
/// the symbols agree.
synchronisation barker_synchroniser::recover(const preamble& kind, size_t end, sample turn) const
{
    const auto agreement = [&](size_t back, unsigned bit) {
        return std::real(d_turns[end - 1 - back] * std::conj(turn)) * (bit != 0 ? -1.0F : 1.0F);
    };
    synchronisation found{&kind, 0, 0, {}, {1}};
    std::vector<unsigned> sent; // the latest first
    size_t kept = 0;
    int score = 0;
    sample sum;
    const size_t most =
        std::min({end - 1, most_symbols, kind.microseconds_to_header() - settling_symbols});
    for (size_t back = 0; back < most; ++back) {
        sent.push_back(back < least_symbols - 1 ? (agreement(back, 0) < 0 ? 1 : 0)
                                                : sent[back - 7] ^ sent[back - 3] ^ kind.sync_bit);
        found.state.sent |= back < scrambler_bits ? sent[back] << back : 0;
        found.signs.push_back(sent[back] != 0 ? -found.signs.back() : found.signs.back());
        sum += d_turns[end - 1 - back] * (sent[back] != 0 ? -1.0F : 1.0F);
        score = std::min(score + (agreement(back, sent[back]) > 0 ? 1 : -disagreement_cost), 0);
        kept = score == 0 ? back + 1 : kept;
    }
    found.signs.resize(std::max(kept, least_symbols - 1));

    constexpr size_t lag = 12; // tuned: a longer one is finer, but more easily a whole turn out
    sample far;
    for (size_t back = 0; back + lag < found.signs.size(); ++back)
        far += turn_at(end - 1 - back, lag) * found.signs[back] * found.signs[back + lag];
    const float rough = std::arg(sum);
    found.frequency = (rough + std::arg(far * std::polar(1.0F, -rough * lag)) / lag) / symbol_ticks;
    std::reverse(found.signs.begin(), found.signs.end());
    return found;
}

std::optional<synchronisation> barker_synchroniser::synchronise(int64_t end, int64_t earliest)
{
    constexpr size_t span = (look_behind + look_ahead) / symbol_ticks;
    constexpr size_t before_look = look_behind / symbol_ticks - look_symbols;
    const int64_t first = end - look_ticks - int64_t{before_look} * symbol_ticks;
    correlate(first, span);
    const int peak = place_fingers();
    d_turns.assign(span - 2, 0);
    sample squares;
    for (size_t symbol = 1; symbol < d_turns.size(); ++symbol) {
        d_turns[symbol] = turn_at(symbol, 1);
        if (symbol >= before_look && symbol + 1 < before_look + look_symbols)
            squares += d_turns[symbol] * d_turns[symbol];
    }
    // Squaring takes the data out, but leaves half a turn open, which would invert every bit.
    const sample turn = std::polar(1.0F, std::arg(squares) / 2);

    constexpr size_t checked = delimiter_bits + checked_sync_bits;
    constexpr uint32_t all = (1U << checked) - 1;
    scrambler state;
    uint32_t latest = 0;
    for (size_t symbol = 1; symbol < d_turns.size(); ++symbol) {
        const unsigned bit = std::real(d_turns[symbol] * std::conj(turn)) < 0 ? 1 : 0;
        latest = latest >> 1 | state.descramble(bit) << (checked - 1);
        const int64_t header_start = first + peak + static_cast<int64_t>(symbol + 1) * symbol_ticks;
        for (const preamble& kind : preambles) {
            const uint32_t wanted = (kind.delimiter << checked_sync_bits) |
                                    (kind.sync_bit * ((1U << checked_sync_bits) - 1));
            if ((latest != wanted && latest != (wanted ^ all)) || symbol < least_symbols ||
                header_start <= earliest)
                continue;
            synchronisation found = recover(kind, symbol + 1, latest == wanted ? turn : -turn);
            found.header_start = header_start;
            return found;
        }
    }
    return std::nullopt;
}

} // namespace gr::softfec::wlan::dsss
