// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/channel_smoother.h"

#include "base/arithmetic.h"

#include <cmath>

// Local quadratic regression across the tones (a Savitzky-Golay filter), once the mean delay has
// been taken out. Running sums make its cost independent of the span. The span is chosen for each
// packet by Stein's unbiased risk estimate (SURE): the squared distance from the measurement, plus
// twice the noise for each degree of freedom, less the noise of all tones. So a channel with long
// echoes, or one at a high SNR, is left as measured.
//
// Guards: channel_smoother.* and test_in_noise_it_beats_a_plain_receiver.

namespace gr::softfec::wlan {
namespace {

/// Tuned: the spans that are tried, in tones on either side. Each is about twice the one before.
constexpr std::array<size_t, 8> fit_reaches{3, 5, 8, 13, 24, 50, 110, 240};

} // namespace

channel_smoother::channel_smoother(const tone_plan& tones, instruction_set simd)
    : d_tones(tones), d_kernels(sample_kernels_for(simd)),
      d_fit_parabolas(parabola_kernel_for(simd)), d_count(round_up(tones.size(), 8)),
      d_ramp(tones.size()), d_levelled(tones.size()), d_measured(2 * d_count),
      d_smoothed(2 * d_count), d_best(2 * d_count)
{
    for (const int subcarrier : tones.subcarriers)
        d_turns.push_back(tones.turns_by_subchannel ? subchannel_turn(tones.width, subcarrier) : 1);
    for (const size_t reach : fit_reaches)
        if (2 * reach < tones.size())
            d_fits.push_back(make_fit(reach));
    d_margin = d_fits.back().reach;
    d_running_sums.resize(6 * (d_count + 2 * d_margin + 1));
}

channel_smoother::fit channel_smoother::make_fit(size_t reach) const
{
    fit span{reach, std::vector<double>(3 * d_count), 0};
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
        span.weights[tone] = row[0] - row[1] * k + row[2] * k * k;
        span.weights[d_count + tone] = row[1] - 2 * row[2] * k;
        span.weights[2 * d_count + tone] = row[2];
        span.freedom += row[0];
    }
    return span;
}

/// Fills d_levelled and d_ramp, and returns the turn from tone to tone that it took out.
float channel_smoother::level(const sample* channel, const float* trust)
{
    const size_t size = d_tones.size();
    const size_t half = size / 2;
    for (size_t tone = 0; tone < size; ++tone)
        d_ramp[tone] = std::conj(channel[tone]);
    d_kernels.multiply(d_ramp.data(), d_turns.data(), 1, size, d_ramp.data());
    for (size_t tone = 0; tone < size; ++tone)
        d_levelled[tone] = std::conj(d_ramp[tone]);
    d_kernels.multiply(&d_levelled[1], d_ramp.data(), 1, size - 1, d_ramp.data());
    d_ramp[half - 1] = 0; // across DC
    for (size_t tone = 1; tone < size && trust; ++tone)
        d_ramp[tone - 1] *= std::min(trust[tone], trust[tone - 1]);
    const float slope = std::arg(mean_of(d_ramp.data(), size - 1));
    const sample step = std::polar(1.0F, slope);
    for (const size_t first : {size_t{0}, half}) {
        const sample turn =
            std::polar(1.0F, slope * static_cast<float>(d_tones.subcarriers[first]));
        d_kernels.turn(&d_levelled[first], std::conj(turn), std::conj(step), half,
                       &d_levelled[first]);
        d_kernels.turn(&d_turns[first], turn, step, half, &d_ramp[first]);
    }
    return slope;
}

void channel_smoother::mend(sample* channel, const float* trust)
{
    // Tuned: so many neighbours on either side count, by the inverse cube of their distance.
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

/// From d_levelled.
void channel_smoother::add_up()
{
    const size_t pitch = d_running_sums.size() / 6;
    std::array<double, 6> sums{};
    double* after = &d_running_sums[d_margin + 1];
    for (size_t tone = 0; tone < d_tones.size(); ++tone) {
        const double k = d_tones.subcarriers[tone];
        const double real = d_measured[tone] = d_levelled[tone].real();
        const double imaginary = d_measured[d_count + tone] = d_levelled[tone].imag();
        const std::array<double, 6> terms{real,      k * real,      k * k * real,
                                          imaginary, k * imaginary, k * k * imaginary};
        for (size_t row = 0; row < sums.size(); ++row)
            after[row * pitch + tone] = sums[row] += terms[row];
    }
    for (size_t row = 0; row < sums.size(); ++row)
        std::fill_n(after + row * pitch + d_tones.size(), d_margin, sums[row]);
}

void channel_smoother::smooth(sample* channel, double noise)
{
    level(channel);
    add_up();
    const double unsmoothed_error = noise * static_cast<double>(d_tones.size());
    double least_error = unsmoothed_error;
    for (const fit& span : d_fits) {
        const double* own = &d_running_sums[d_margin];
        const double distance =
            d_fit_parabolas({d_count, span.weights.data(), own - span.reach, own + span.reach + 1,
                             d_running_sums.size() / 6, d_measured.data(), d_smoothed.data()});
        const double error = distance + 2 * noise * span.freedom - unsmoothed_error;
        if (error > unsmoothed_error)
            break; // a wider span will only miss more of the channel
        if (error < least_error) {
            least_error = error;
            d_best.swap(d_smoothed);
        }
    }
    if (!(least_error < unsmoothed_error))
        return;
    for (size_t tone = 0; tone < d_tones.size(); ++tone)
        channel[tone] = {static_cast<float>(d_best[tone]),
                         static_cast<float>(d_best[d_count + tone])};
    d_kernels.multiply(channel, d_ramp.data(), 1, d_tones.size(), channel);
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
