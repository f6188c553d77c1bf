// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/channel_smoother.h"

#include "base/arithmetic.h"

#include <cmath>
#include <functional>

namespace gr::softfec::wlan {

channel_smoother::channel_smoother(const tone_plan& tones)
    : d_tones(tones), d_ramp(tones.size()), d_levelled(tones.size()), d_smoothed(tones.size()),
      d_best(tones.size())
{
    for (const int subcarrier : tones.subcarriers)
        d_turns.push_back(tones.turns_by_subchannel ? subchannel_turn(tones.width, subcarrier) : 1);
    for (const size_t reach : {3, 5, 8, 13, 24, 50, 110, 240})
        if (2 * reach < tones.size())
            d_fits.push_back(make_fit(reach));
}

channel_smoother::fit channel_smoother::make_fit(size_t reach) const
{
    fit span{reach, {}, 0};
    for (size_t tone = 0; tone < d_tones.size(); ++tone) {
        const double k = d_tones.subcarriers[tone];
        std::array<double, 5> m{}; // moments of the distances
        for (size_t other = excess(tone, reach); other < std::min(tone + reach + 1, d_tones.size());
             ++other) {
            double power = 1;
            for (double& moment : m) {
                moment += power;
                power *= d_tones.subcarriers[other] - k;
            }
        }
        // The first row of the inverse of the normal equations gives the parabola at distance zero.
        std::array<double, 3> row{m[2] * m[4] - m[3] * m[3], m[2] * m[3] - m[1] * m[4],
                                  m[1] * m[3] - m[2] * m[2]};
        const double determinant = m[0] * row[0] + m[1] * row[1] + m[2] * row[2];
        for (double& weight : row)
            weight /= determinant;
        span.weights.push_back(
            {row[0] - row[1] * k + row[2] * k * k, row[1] - 2 * row[2] * k, row[2]});
        span.freedom += row[0];
    }
    return span;
}

/// Fills d_levelled and d_ramp, and returns the turn from tone to tone that it took out.
float channel_smoother::level(const sample* channel, const float* trust)
{
    for (size_t tone = 0; tone < d_tones.size(); ++tone)
        d_levelled[tone] = channel[tone] * std::conj(d_turns[tone]);
    std::complex<double> turn;
    for (size_t tone = 1; tone < d_tones.size(); ++tone)
        if (tone != d_tones.size() / 2)
            turn += d_levelled[tone] * std::conj(d_levelled[tone - 1]) *
                    (trust ? std::min(trust[tone], trust[tone - 1]) : 1);
    const auto slope = static_cast<float>(std::arg(turn));
    phase_ramp(d_tones, 0, slope, d_ramp.data());
    for (size_t tone = 0; tone < d_tones.size(); ++tone) {
        d_levelled[tone] *= std::conj(d_ramp[tone]);
        d_ramp[tone] *= d_turns[tone];
    }
    return slope;
}

void channel_smoother::mend(sample* channel, const float* trust)
{
    constexpr size_t reach = 8;
    level(channel, trust);
    for (size_t tone = 0; tone < d_tones.size(); ++tone) {
        if (trust[tone] >= 1)
            continue;
        sample sum;
        float total = 1e-20F;
        for (size_t other = excess(tone, reach); other < std::min(tone + reach + 1, d_tones.size());
             ++other) {
            const int distance = std::abs(d_tones.subcarriers[other] - d_tones.subcarriers[tone]);
            const float weight =
                other == tone ? 0
                              : trust[other] / static_cast<float>(distance * distance * distance);
            sum += weight * d_levelled[other];
            total += weight;
        }
        const float own = std::sqrt(trust[tone]);
        channel[tone] = own * channel[tone] + (1 - own) / total * sum * d_ramp[tone];
    }
}

/// Fills d_smoothed, and returns the squared distance to d_levelled.
double channel_smoother::apply(const fit& span)
{
    double distance = 0;
    for (size_t tone = 0; tone < d_tones.size(); ++tone) {
        const auto& before = d_running_sums[excess(tone, span.reach)];
        const auto& after = d_running_sums[std::min(tone + span.reach + 1, d_tones.size())];
        std::complex<double> value;
        for (size_t power = 0; power < 3; ++power)
            value += span.weights[tone][power] * (after[power] - before[power]);
        d_smoothed[tone] = sample(value);
        distance += std::norm(d_smoothed[tone] - d_levelled[tone]);
    }
    return distance;
}

void channel_smoother::smooth(sample* channel, double noise)
{
    level(channel);
    grow(d_running_sums, d_tones.size() + 1);
    for (size_t tone = 0; tone < d_tones.size(); ++tone) {
        const double k = d_tones.subcarriers[tone];
        const std::complex<double> value = d_levelled[tone];
        const auto& sums = d_running_sums[tone];
        d_running_sums[tone + 1] = {sums[0] + value, sums[1] + k * value, sums[2] + k * k * value};
    }

    const double unsmoothed_error = noise * static_cast<double>(d_tones.size());
    double least_error = unsmoothed_error;
    for (const fit& span : d_fits) {
        const double error = apply(span) + 2 * noise * span.freedom - unsmoothed_error;
        if (error > unsmoothed_error)
            break; // a wider span will only miss more of the channel
        if (error < least_error) {
            least_error = error;
            d_best.swap(d_smoothed);
        }
    }
    if (least_error < unsmoothed_error)
        std::transform(d_best.begin(), d_best.end(), d_ramp.begin(), channel, std::multiplies<>());
}

void channel_smoother::interpolate(const sample* channel, const tone_plan& closer, sample* out)
{
    constexpr size_t points = 4;
    const float step = static_cast<float>(d_tones.period) / static_cast<float>(closer.period);
    const float slope = level(channel);
    phase_ramp(closer, 0, slope * step, out);
    const int* known = d_tones.subcarriers.data();
    for (size_t tone = 0, first = 0; tone < closer.size(); ++tone) {
        const float place = step * static_cast<float>(closer.subcarriers[tone]);
        const size_t middle = points / 2;
        while (first + points < d_tones.size() &&
               static_cast<float>(known[first + middle]) <= place)
            ++first;
        sample value;
        for (size_t i = first; i < first + points; ++i) {
            float above = 1;
            int below = 1;
            for (size_t other = first; other < first + points; ++other) {
                above *= other == i ? 1 : place - static_cast<float>(known[other]);
                below *= other == i ? 1 : known[i] - known[other];
            }
            value += above / static_cast<float>(below) * d_levelled[i];
        }
        out[tone] *= value;
    }
}

} // namespace gr::softfec::wlan
