// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/channel_smoother.h"

#include "wlan/phase_ramp.h"

#include <algorithm>
#include <array>

namespace gr::softfec::wlan {
namespace {

constexpr std::array<int, 5> reaches{3, 5, 8, 13, 24};
constexpr int padding = reaches.back();

} // namespace

channel_smoother::channel_smoother(const tone_plan& tones)
    : d_tones(tones), d_ramp(tones.size()), d_levelled(tones.size() + size_t{2} * padding),
      d_smoothed(tones.size())
{
    for (const int reach : reaches)
        d_fits.push_back(make_fit(reach));
}

channel_smoother::fit channel_smoother::make_fit(int reach) const
{
    const int count = static_cast<int>(d_tones.size());
    fit span{reach, std::vector<float>(2 * d_tones.size() * (2 * reach + 1)), 0};
    for (int tone = 0; tone < count; ++tone) {
        const int first = std::max(tone - reach, 0);
        const int last = std::min(tone + reach, count - 1);
        const auto distance = [&](int other) -> double {
            return d_tones.subcarriers[other] - d_tones.subcarriers[tone];
        };
        std::array<double, 5> m{}; // moments of the distances
        for (int other = first; other <= last; ++other)
            for (size_t power = 0; power < m.size(); ++power)
                m[power] += std::pow(distance(other), power);
        // The first row of the inverse of the normal equations gives the parabola at distance zero.
        const std::array<double, 3> row{m[2] * m[4] - m[3] * m[3], m[2] * m[3] - m[1] * m[4],
                                        m[1] * m[3] - m[2] * m[2]};
        const double determinant = m[0] * row[0] + m[1] * row[1] + m[2] * row[2];
        for (int other = first; other <= last; ++other) {
            const double x = distance(other);
            const size_t place = (other - tone + reach) * d_tones.size() + tone;
            std::fill_n(&span.weights[2 * place], 2,
                        static_cast<float>((row[0] + row[1] * x + row[2] * x * x) / determinant));
        }
        span.freedom += row[0] / determinant;
    }
    return span;
}

void channel_smoother::apply(const fit& span)
{
    std::fill(d_smoothed.begin(), d_smoothed.end(), 0);
    const size_t parts = 2 * d_tones.size();
    auto* out = reinterpret_cast<float*>(d_smoothed.data());
    const float* weights = span.weights.data();
    for (int shift = -span.reach; shift <= span.reach; ++shift, weights += parts) {
        const auto* in = reinterpret_cast<const float*>(&d_levelled[padding + shift]);
#pragma omp simd
        for (size_t i = 0; i < parts; ++i)
            out[i] += weights[i] * in[i];
    }
}

void channel_smoother::smooth(sample_vector& channel, double noise)
{
    const size_t count = d_tones.size();
    sample turn_per_tone = 0;
    for (size_t tone = 1; tone < count; ++tone)
        if (d_tones.subcarriers[tone] == d_tones.subcarriers[tone - 1] + 1)
            turn_per_tone += channel[tone] * std::conj(channel[tone - 1]);
    phase_ramp(d_tones, 0, std::arg(turn_per_tone), d_ramp.data());
    sample* levelled = &d_levelled[padding];
    for (size_t tone = 0; tone < count; ++tone)
        levelled[tone] = channel[tone] * std::conj(d_ramp[tone]);

    const double unsmoothed_error = noise * static_cast<double>(count);
    double least_error = unsmoothed_error;
    for (const fit& span : d_fits) {
        apply(span);
        double error = 2 * noise * span.freedom - unsmoothed_error;
        for (size_t tone = 0; tone < count; ++tone)
            error += std::norm(d_smoothed[tone] - levelled[tone]);
        if (error > unsmoothed_error)
            break; // a wider span will only miss more of the channel
        if (error < least_error) {
            least_error = error;
            std::transform(d_smoothed.begin(), d_smoothed.end(), d_ramp.begin(), channel.begin(),
                           std::multiplies<>());
        }
    }
}

} // namespace gr::softfec::wlan
