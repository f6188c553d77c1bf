// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/error_event_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

// An error event is a stretch in which a rival path leaves Viterbi's. In the output of max-log
// BCJR, all the bits that it would turn over have the same magnitude, which is its cost. Sets of
// events are tried, cheapest first, much as a list Viterbi decoder would list the paths. An event
// that is right mends several bytes at no cost, where erasing them would gain half as much. Each
// try is errors-only decoding, so a false word is as rare as there.
//
// Guard: test_it_gains_0_3_decibels_on_viterbi_and_reed_solomon.

namespace gr::softfec::ccsds {
namespace {

// Tuned: the limits of the work on one codeword. A set of events must fit in 64 bits.
constexpr size_t most_events = 40;
constexpr size_t most_tries = 6000;
/// Tuned: the events are gathered from so many of the weakest bits.
constexpr size_t weakest_bits = 12 * most_events;
/// Tuned: the most bits between two of one event.
constexpr size_t longest_gap = 24;
/// Tuned: what any event costs besides, which keeps the sets small.
constexpr float base_cost = 0.2F;

struct error_event {
    float cost;
    std::vector<size_t> bits;
};

std::vector<error_event> likeliest_events(const std::vector<float>& magnitudes)
{
    std::vector<size_t> order(magnitudes.size());
    std::iota(order.begin(), order.end(), 0);
    const auto weakest =
        order.begin() + static_cast<int>(std::min<size_t>(order.size(), weakest_bits));
    std::nth_element(order.begin(), weakest - 1, order.end(),
                     [&](size_t a, size_t b) { return magnitudes[a] < magnitudes[b]; });
    std::sort(order.begin(), weakest);
    std::vector<error_event> found;
    for (auto bit = order.begin(); bit != weakest; ++bit) {
        const auto own = std::find_if(found.rbegin(), found.rend(), [&](const error_event& one) {
            return *bit - one.bits.back() <= longest_gap &&
                   std::abs(one.cost - magnitudes[*bit]) < same_reliability;
        });
        (own != found.rend() ? *own : found.emplace_back(error_event{magnitudes[*bit], {}}))
            .bits.push_back(*bit);
    }
    // A long error event may mend more.
    for (error_event& one : found) {
        const size_t bytes = one.bits.back() / 8 - one.bits.front() / 8 + 1;
        one.cost = (one.cost + base_cost) / std::sqrt(static_cast<float>(bytes));
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const error_event& a, const error_event& b) { return a.cost < b.cost; });
    found.resize(std::min(found.size(), most_events));
    return found;
}

} // namespace

bool error_event_search::decode(const float* soft_bits, size_t& allowed,
                                algebraic::reed_solomon::word& bytes)
{
    const algebraic::reed_solomon_code& code = d_coder.code();
    algebraic::reed_solomon::word received{};
    std::vector<float> magnitudes(8 * code.n);
    for (size_t bit = 0; bit < magnitudes.size(); ++bit) {
        const float soft_bit = soft_bits[bit / 8 * 8 * code.depth + bit % 8];
        magnitudes[bit] = std::abs(soft_bit);
        received[bit / 8] |= soft_bit > 0 ? 0x80 >> bit % 8 : 0;
    }
    const std::vector<error_event> events = likeliest_events(magnitudes);

    // Sets of error events, cheapest first. Each leads on to two: with the next error event added,
    // and with that in place of its last.
    using choice = std::pair<float, uint64_t>;
    std::priority_queue<choice, std::vector<choice>, std::greater<>> sets;
    sets.emplace(events[0].cost, 1);
    for (size_t tries = 0; tries < most_tries && allowed > 0 && !sets.empty(); ++tries, --allowed) {
        const auto [cost, set] = sets.top();
        sets.pop();
        bytes = received;
        size_t last = 0;
        for (uint64_t left = set; left != 0; left &= left - 1) {
            last = __builtin_ctzll(left);
            for (const size_t bit : events[last].bits)
                bytes[bit / 8] ^= 0x80 >> bit % 8;
        }
        d_coder.receive(bytes);
        if (d_coder.correct(nullptr, 0, bytes))
            return true;
        if (last + 1 < events.size()) {
            const uint64_t next = uint64_t{2} << last;
            sets.emplace(cost + events[last + 1].cost, set | next);
            sets.emplace(cost + events[last + 1].cost - events[last].cost, set ^ next ^ next / 2);
        }
    }
    return false;
}

} // namespace gr::softfec::ccsds
