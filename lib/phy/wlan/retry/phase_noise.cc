// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/retry/phase_noise.h"

#include <cmath>

// Decision-directed correction of phase noise. A weighted regression over all tones gives each
// symbol's common phase error and its delay. What is left causes inter-carrier interference (ICI):
// a phase that swings k times in a symbol leaks each tone into those k away. Each such leak is
// fitted by least squares, and shrunk by a Wiener factor from its variance over the packet. It is
// left alone unless that variance is a deviation above chance.
//
// Guards: phase_noise.* and test_the_retry_gains_frames_on_the_captures.

namespace gr::softfec::wlan {
namespace {

/// Tuned: the most swings in a symbol that are fitted.
constexpr size_t most_cycles = 3;

void align(const symbol_rows& rows, size_t symbol, sample_vector& ramp)
{
    const tone_plan& tones = *rows.tones;
    const size_t first = symbol * rows.antennas * tones.size();
    sample match;
    sample match_moment;
    std::array<float, 3> moments{1e-9F, 0, 0};
    for (size_t antenna = 0, at = first; antenna < rows.antennas; ++antenna)
        for (size_t tone = 0; tone < tones.size(); ++tone, ++at) {
            const auto subcarrier = static_cast<float>(tones.subcarriers[tone]);
            const sample product =
                rows.weights[at] * rows.received[at] * std::conj(rows.expected[at]);
            const float power = rows.weights[at] * std::norm(rows.expected[at]);
            match += product;
            match_moment += product * subcarrier;
            moments[0] += power;
            moments[1] += power * subcarrier;
            moments[2] += power * subcarrier * subcarrier;
        }
    const float phase = std::arg(match);
    const float centre = moments[1] / moments[0];
    const float slope = std::imag(match_moment * std::polar(1.0F, -phase)) /
                        (moments[2] - centre * moments[1] + moments[0]);
    phase_ramp(tones, slope * centre - phase, -slope, ramp.data());
    for (size_t antenna = 0, at = first; antenna < rows.antennas; ++antenna)
        for (size_t tone = 0; tone < tones.size(); ++tone, ++at)
            rows.received[at] *= ramp[tone];
}

/// Calls `visit` for each pair of tones so far apart, the lower first. None spans DC.
template <class Visit>
void for_pairs(const symbol_rows& rows, size_t symbol, size_t distance, const Visit& visit)
{
    const size_t half = rows.tones->size() / 2;
    for (size_t run = 2 * symbol * rows.antennas; run < 2 * (symbol + 1) * rows.antennas; ++run)
        for (size_t lower = run * half; lower + distance < (run + 1) * half; ++lower)
            visit(lower, lower + distance);
}

/// A phase that wanders leaks some share upwards, and minus its conjugate downwards.
void remove_leaks(const symbol_rows& rows, size_t distance)
{
    sample_vector shares(rows.symbols);
    std::vector<float> precisions(rows.symbols, 1e-9F);
    float beyond_chance = 0;
    float total_precision = 0;
    for (size_t symbol = 0; symbol < rows.symbols; ++symbol) {
        sample sum;
        float precision = 1e-9F;
        for_pairs(rows, symbol, distance, [&](size_t lower, size_t upper) {
            const sample from_below = rows.weights[upper] * std::conj(rows.expected[lower]);
            const sample from_above = rows.weights[lower] * rows.expected[upper];
            sum += (rows.received[upper] - rows.expected[upper]) * from_below -
                   std::conj(rows.received[lower] - rows.expected[lower]) * from_above;
            precision += std::real(from_below * rows.expected[lower] +
                                   from_above * std::conj(rows.expected[upper]));
        });
        shares[symbol] = sum / precision;
        precisions[symbol] = precision;
        beyond_chance += std::norm(shares[symbol]) * precision - 1;
        total_precision += precision;
    }
    if (!(beyond_chance > std::sqrt(static_cast<float>(rows.symbols))))
        return;
    const float variance = beyond_chance / total_precision;
    const size_t size = rows.antennas * rows.tones->size();
    for (size_t symbol = 0; symbol < rows.symbols; ++symbol) {
        const sample share = shares[symbol] * (variance / (variance + 1 / precisions[symbol]));
        const size_t first = symbol * size;
        const sample_vector before(rows.received + first, rows.received + first + size);
        for_pairs(rows, symbol, distance, [&](size_t lower, size_t upper) {
            rows.received[upper] -= share * before[lower - first];
            rows.received[lower] += std::conj(share) * before[upper - first];
        });
    }
}

} // namespace

void remove_phase_noise(const symbol_rows& rows)
{
    sample_vector ramp(rows.tones->size());
    for (size_t symbol = 0; symbol < rows.symbols; ++symbol)
        align(rows, symbol, ramp);
    for (size_t distance = 1; distance <= most_cycles; ++distance)
        remove_leaks(rows, distance);
}

} // namespace gr::softfec::wlan
