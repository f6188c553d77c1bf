// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/detector.h"

#include <algorithm>
#include <cfloat>
#include <utility>

namespace gr::softfec::wlan {
namespace {

/// The correlation is SNR / (1 + SNR) of the energy, so this is -3.7 dB. White noise passes it in
/// one window of 50 000.
constexpr double threshold = 0.3;

/// A peak stands once nothing has beaten it for this long.
constexpr int64_t peak_hold_samples = 48;

double strength_of(sample correlation)
{
    return std::norm(std::complex<double>(correlation));
}

} // namespace

void detector::restart(int64_t position)
{
    *this = {};
    d_position = position;
}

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
    d_previous_real = real;
    d_previous_imag = imag;
    d_previous_energy = energy;
}

std::optional<detection> detector::scan(sample_history& history)
{
    constexpr auto step = static_cast<int64_t>(block);
    while (d_position + step <= history.end()) {
        measure(history.view(d_position, block));
        d_position += step;

        sample correlation = 0;
        for (size_t age = 0; age < window_blocks; ++age)
            correlation += record(age).correlation;
        record(0).window_correlation = correlation;

        const double strength = strength_of(correlation);
        constexpr double least = threshold * threshold;
        const auto is_new_since = [&](size_t age) {
            return strength_of(correlation - record(age).window_correlation) > least;
        };
        // Only a rising correlation starts a peak, so one packet is detected once.
        const double to_beat = d_peak ? d_peak_strength : strength_of(record(1).window_correlation);
        if (strength > least && strength > to_beat &&
            std::any_of(background_ages.begin(), background_ages.end(), is_new_since)) {
            d_peak = {d_position, std::arg(correlation) / static_cast<double>(block)};
            d_peak_strength = strength;
        } else if (d_peak && d_position - d_peak->end >= peak_hold_samples) {
            return std::exchange(d_peak, std::nullopt);
        }
    }
    return std::nullopt;
}

} // namespace gr::softfec::wlan
