// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/detector.h"

#include <algorithm>
#include <cfloat>
#include <utility>

namespace gr::softfec::wlan {
namespace {

/// The correlation is SNR / (1 + SNR) of the energy, so this is -3.7 dB. White noise passes it in
/// one window of 50 000. A wider channel has more samples in a window, and so a lower threshold.
constexpr double threshold = 0.3;

/// A peak stands once nothing has beaten it for this long.
constexpr int64_t peak_hold_blocks = 3;

double strength_of(sample correlation)
{
    return std::norm(std::complex<double>(correlation));
}

} // namespace

void detector::restart(int64_t position)
{
    *this = detector(d_width);
    d_position = position;
}

template <size_t block>
void detector::measure(const sample* samples)
{
    std::array<float, block> real;
    std::array<float, block> imag;
    float sum_real = 0;
    float sum_imag = 0;
#pragma omp simd reduction(+ : sum_real, sum_imag)
    for (size_t i = 0; i < block; ++i) {
        sum_real += real[i] = samples[i].real();
        sum_imag += imag[i] = samples[i].imag();
    }
    float energy = 0;
    float along = 0;
    float across = 0;
#pragma omp simd reduction(+ : energy, along, across)
    for (size_t i = 0; i < block; ++i) {
        real[i] -= sum_real / block;
        imag[i] -= sum_imag / block;
        energy += real[i] * real[i] + imag[i] * imag[i];
        along += real[i] * d_previous_real[i] + imag[i] * d_previous_imag[i];
        across += imag[i] * d_previous_real[i] - real[i] * d_previous_imag[i];
    }
    ++d_blocks;
    const float scale = 2 / (window_blocks * (energy + d_previous_energy) + FLT_MIN);
    record(0) = {scale * sample(along, across), {}};
    std::copy(real.begin(), real.end(), d_previous_real.begin());
    std::copy(imag.begin(), imag.end(), d_previous_imag.begin());
    d_previous_energy = energy;
}

std::optional<detection> detector::scan(sample_history& history)
{
    const auto step = static_cast<int64_t>(d_block);
    const double least = threshold * threshold / d_width;
    while (d_position + step <= history.end()) {
        const sample* samples = history.view(d_position, d_block);
        if (d_width == 1)
            measure<short_training_period>(samples);
        else if (d_width == 2)
            measure<max_block / 2>(samples);
        else
            measure<max_block>(samples);
        d_position += step;

        sample correlation = 0;
        for (size_t age = 0; age < window_blocks; ++age)
            correlation += record(age).correlation;
        record(0).window_correlation = correlation;

        const double strength = strength_of(correlation);
        const auto is_new_since = [&](size_t age) {
            return strength_of(correlation - record(age).window_correlation) > least;
        };
        // Only a rising correlation starts a peak, so one packet is detected once.
        const double to_beat = d_peak ? d_peak_strength : strength_of(record(1).window_correlation);
        if (strength > least && strength > to_beat &&
            std::any_of(background_ages.begin(), background_ages.end(), is_new_since)) {
            d_peak = {d_position, std::arg(correlation) / static_cast<double>(d_block)};
            d_peak_strength = strength;
        } else if (d_peak && d_position - d_peak->end >= peak_hold_blocks * step) {
            return std::exchange(d_peak, std::nullopt);
        }
    }
    return std::nullopt;
}

} // namespace gr::softfec::wlan
