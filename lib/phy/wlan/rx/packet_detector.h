// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/tone_plan.h"
#include "phy/wlan/rx/antennas.h"

#include <array>
#include <optional>

namespace gr::softfec::wlan {

/// Something that repeats like a training field.
struct detection {
    int64_t end;      ///< roughly where the short training field stops
    double frequency; ///< radians a sample
    bool by_long_training = false;
};

/// Finds the training fields of OFDM packets in a stream.
class packet_detector
{
public:
    packet_detector(int width, size_t antennas);

    /// Forgets the past and goes on from about `position`.
    void restart(int64_t position);

    /// The next detection; empty when the samples before `limit` run out.
    std::optional<detection> scan(antennas& input, int64_t limit);

    int64_t position() const { return d_position; }

private:
    static constexpr size_t max_block = size_t{short_training_period} * max_width;
    /// Tuned: of the ten periods of the short training field.
    static constexpr size_t window_blocks = 8;
    static constexpr size_t long_lag = legacy_period / short_training_period;
    /// Tuned: of the six in which the long training field repeats.
    static constexpr size_t long_window_blocks = 5;
    /// Tuned: the earlier windows. Two, in case one falls on the preamble of an aborted packet.
    static constexpr std::array<size_t, 2> background_ages{12, 24};
    static constexpr size_t remembered = 32;

    struct block_record {
        sample correlation;
        sample long_correlation;
        sample window_correlation;
        float long_strength = 0;
    };

    struct centred_block {
        std::array<float, max_block> real;
        std::array<float, max_block> imag;
        float energy;
    };
    using recent_blocks = std::array<centred_block, long_lag>;

    template <size_t block>
    void measure(const sample* samples, recent_blocks& recent);
    bool peaks_in_short_training();
    bool peaks_in_long_training();
    block_record& record(size_t age) { return d_records[(d_blocks - age) % remembered]; }

    int d_width;
    size_t d_block;
    float d_least_strength;
    float d_least_long_strength;
    int64_t d_position = 0;
    size_t d_blocks = 0;
    std::array<block_record, remembered> d_records{};
    std::vector<recent_blocks> d_recent; ///< by antenna
    std::optional<detection> d_peak;
    int64_t d_peak_position = 0;
    float d_peak_strength = 0;
};

} // namespace gr::softfec::wlan
