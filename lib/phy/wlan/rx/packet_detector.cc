// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/packet_detector.h"

#include <algorithm>
#include <cfloat>
#include <utility>

// Delay and correlate, after Schmidl and Cox. Each block of 0.8 us is correlated with the one
// before, over a sliding window, which finds the short training field (L-STF). The lag of a long
// training symbol (L-LTF) finds packets whose start a squelch has cut off. The angle of the
// correlation is the coarse frequency offset.
//
// Each block's correlation is divided by its own energy, so neither the level nor a gain control
// that is still settling matters. The training fields have no mean, so each block's mean is
// removed, and DC with it. A steady tone repeats too, so the correlation must also differ from that
// of an earlier window.
//
// Guards: packet_detector.*, test_in_noise_it_beats_a_plain_receiver and
// test_packets_are_found_without_their_short_training.

namespace gr::softfec::wlan {
namespace {

/// Derived: the correlation is SNR / (1 + SNR), so this is -3.7 dB. White noise has 8 x 15 degrees
/// of freedom in a window, and passes it with a probability below exp(-120 x 0.3^2), or once in 50
/// 000. A wider channel has more of them, and so a lower threshold.
constexpr float threshold = 0.3F;

/// Tuned: the guard intervals of data give 0.2 at this lag.
constexpr float long_threshold = 0.55F;

/// Tuned: a peak stands once nothing has beaten it for this long.
constexpr int64_t peak_hold_blocks = 3;

} // namespace

packet_detector::packet_detector(int width, size_t antennas)
    : d_width(width), d_block(short_training_period * width),
      d_least_strength(threshold * threshold * static_cast<float>(antennas) / width),
      d_least_long_strength(long_threshold * long_threshold * static_cast<float>(antennas)),
      d_recent(antennas)
{
}

void packet_detector::restart(int64_t position)
{
    d_position = position;
    d_records = {};
    d_peak.reset();
    std::fill(d_recent.begin(), d_recent.end(), recent_blocks{});
}

/// Adds to the newest record.
template <size_t block>
void packet_detector::measure(const sample* samples, recent_blocks& recent)
{
    const centred_block& previous = recent[(d_blocks - 1) % long_lag];
    centred_block& oldest = recent[d_blocks % long_lag];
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
    float long_along = 0;
    float long_across = 0;
#pragma omp simd reduction(+ : energy, along, across, long_along, long_across)
    for (size_t i = 0; i < block; ++i) {
        real[i] -= sum_real / block;
        imag[i] -= sum_imag / block;
        energy += real[i] * real[i] + imag[i] * imag[i];
        along += real[i] * previous.real[i] + imag[i] * previous.imag[i];
        across += imag[i] * previous.real[i] - real[i] * previous.imag[i];
        long_along += real[i] * oldest.real[i] + imag[i] * oldest.imag[i];
        long_across += imag[i] * oldest.real[i] - real[i] * oldest.imag[i];
    }
    record(0).correlation +=
        2 / (window_blocks * (energy + previous.energy) + FLT_MIN) * sample(along, across);
    record(0).long_correlation += 2 / (long_window_blocks * (energy + oldest.energy) + FLT_MIN) *
                                  sample(long_along, long_across);
    std::copy(real.begin(), real.end(), oldest.real.begin());
    std::copy(imag.begin(), imag.end(), oldest.imag.begin());
    oldest.energy = energy;
}

bool packet_detector::peaks_in_short_training()
{
    sample correlation = 0;
    for (size_t age = 0; age < window_blocks; ++age)
        correlation += record(age).correlation;
    record(0).window_correlation = correlation;

    const float strength = std::norm(correlation);
    const auto is_new_since = [&](size_t age) {
        return std::norm(correlation - record(age).window_correlation) > d_least_strength;
    };
    // Only a rising correlation starts a peak, so one packet is detected once.
    const float to_beat = d_peak && !d_peak->by_long_training
                              ? d_peak_strength
                              : std::norm(record(1).window_correlation);
    if (strength <= d_least_strength || strength <= to_beat ||
        std::none_of(background_ages.begin(), background_ages.end(), is_new_since))
        return false;
    d_peak = {d_position, std::arg(correlation) / static_cast<double>(d_block)};
    d_peak_strength = strength;
    return true;
}

bool packet_detector::peaks_in_long_training()
{
    sample correlation = 0;
    for (size_t age = 0; age < long_window_blocks; ++age)
        correlation += record(age).long_correlation;
    const float strength = record(0).long_strength = std::norm(correlation);
    // The short training field and tones repeat at this lag too, but over half as well at the
    // short.
    if (strength <= d_least_long_strength || (d_peak && !d_peak->by_long_training) ||
        strength <= (d_peak ? d_peak_strength : record(1).long_strength) ||
        4 * std::norm(record(0).window_correlation) > strength)
        return false;
    d_peak = {d_position - (preamble_ticks - short_training_ticks) * d_width,
              std::arg(correlation) / static_cast<double>(long_lag * d_block), true};
    d_peak_strength = strength;
    return true;
}

std::optional<detection> packet_detector::scan(antennas& input, int64_t limit)
{
    const auto step = static_cast<int64_t>(d_block);
    while (d_position + step <= limit) {
        ++d_blocks;
        record(0) = {};
        for (size_t antenna = 0; antenna < d_recent.size(); ++antenna) {
            const sample* samples = input.view(antenna, d_position, d_block);
            if (d_width == 1)
                measure<short_training_period>(samples, d_recent[antenna]);
            else if (d_width == 2)
                measure<max_block / 2>(samples, d_recent[antenna]);
            else
                measure<max_block>(samples, d_recent[antenna]);
        }
        d_position += step;
        if (peaks_in_short_training() || peaks_in_long_training())
            d_peak_position = d_position;
        else if (d_peak && d_position - d_peak_position >= peak_hold_blocks * step)
            return std::exchange(d_peak, std::nullopt);
    }
    return std::nullopt;
}

} // namespace gr::softfec::wlan
