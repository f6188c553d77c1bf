// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/carrier_search.h"

#include <cmath>

// A search over frequency and Doppler rate, in two stages. The first is noncoherent: it adds the
// periodograms of the segments along each straight track through time and frequency. The second is
// coherent over the window: it takes out each drift of a grid, and finds the peak of the
// periodogram, which is the maximum-likelihood estimate on that grid.
//
// Guards: ccsds_carrier.* and test_it_finds_carrier_clock_and_convention.

namespace gr::softfec::ccsds {
namespace {

/// Tuned: the most bins that the tone may travel during a window. It bounds the work.
constexpr size_t most_travel = 160;
/// Tuned: little drift is the likelier, so a track loses this share for each factor e of travel.
constexpr float drift_penalty = 0.01F;
/// Derived: a bin of the first stage is 10 cycles over the window; this is a good two bins.
constexpr int coarse_error = 24;
// Tuned: the window is first summed in intervals. At the edge of the search, the tone turns by no
// more than a fifth of a cycle in one.
constexpr int narrow_reach = 8;
constexpr size_t narrow_intervals = 40;
constexpr size_t wide_intervals = 160;

} // namespace

chirp find_tone(const sample_vector& window, spectrum& segment)
{
    const size_t bins = segment.size();
    const size_t length = bins / 2;
    // Each spectrum stands twice, so that any turn of it is one run.
    std::vector<float> power(tone_segments * 2 * bins);
    for (size_t part = 0; part < tone_segments; ++part) {
        const sample* values = segment.of(&window[part * length], length);
        float* row = &power[part * 2 * bins];
        for (size_t bin = 0; bin < bins; ++bin)
            row[bins + bin] = row[bin] = std::norm(values[bin]);
    }

    chirp best;
    float most = 0;
    std::vector<float> sums(bins);
    const int reach = static_cast<int>(std::min<size_t>(bins / 3, most_travel));
    for (int travel = -reach; travel <= reach; ++travel) {
        std::fill(sums.begin(), sums.end(), 0);
        for (size_t part = 0; part < tone_segments; ++part) {
            const long turn = std::lround(travel * ((part + 0.5) / tone_segments - 0.5));
            const float* row = &power[part * 2 * bins + (turn & (bins - 1))];
            for (size_t bin = 0; bin < bins; ++bin)
                sums[bin] += row[bin];
        }
        const auto peak = std::max_element(sums.begin(), sums.end());
        if (const float score = *peak * (1 - drift_penalty * std::log1p(1.0F * std::abs(travel)));
            score > most) {
            most = score;
            best = {std::remainder(static_cast<double>(peak - sums.begin()) / bins, 1),
                    static_cast<double>(travel) / bins / (tone_segments * length)};
        }
    }
    return refine_tone(window, best, coarse_error);
}

chirp refine_tone(const sample_vector& window, const chirp& guess, int reach)
{
    const size_t count = window.size();
    const size_t intervals = reach > narrow_reach ? wide_intervals : narrow_intervals;
    sample_vector turned(count);
    remove_chirp(window.data(), count, guess, turned.data());
    const sample_vector sums = integrate_and_dump(turned, count / intervals);
    chirp best = guess;
    float most = 0;
    turned.resize(intervals);
    for (int travel = -reach; travel <= reach; travel += 2) {
        remove_chirp(sums.data(), intervals, {0, 1.0 * travel / intervals / intervals},
                     turned.data());
        const std::vector<float> power = powers_at(turned, 0, 0.5 / intervals, 2 * reach);
        if (const auto peak = std::max_element(power.begin(), power.end()); *peak > most) {
            most = *peak;
            best = {guess.frequency + ((peak - power.begin()) / 2.0 - reach) / count,
                    guess.drift + 1.0 * travel / count / count};
        }
    }
    return best;
}

} // namespace gr::softfec::ccsds
