// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/carrier_search.h"

#include <cmath>

namespace gr::softfec::ccsds {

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
    const int reach = static_cast<int>(std::min<size_t>(bins / 3, 160));
    for (int travel = -reach; travel <= reach; ++travel) {
        std::fill(sums.begin(), sums.end(), 0);
        for (size_t part = 0; part < tone_segments; ++part) {
            const long turn = std::lround(travel * ((part + 0.5) / tone_segments - 0.5));
            const float* row = &power[part * 2 * bins + (turn & (bins - 1))];
            for (size_t bin = 0; bin < bins; ++bin)
                sums[bin] += row[bin];
        }
        const auto peak = std::max_element(sums.begin(), sums.end());
        // Little drift is the likelier.
        if (const float score = *peak * (1 - 0.01F * std::log1p(1.0F * std::abs(travel)));
            score > most) {
            most = score;
            best = {std::remainder(static_cast<double>(peak - sums.begin()) / bins, 1),
                    static_cast<double>(travel) / bins / (tone_segments * length)};
        }
    }
    return refine_tone(window, best, 24);
}

chirp refine_tone(const sample_vector& window, const chirp& guess, int reach)
{
    const size_t count = window.size();
    const size_t intervals = reach > 8 ? 160 : 40;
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
