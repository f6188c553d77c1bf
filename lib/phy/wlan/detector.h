// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sample_history.h"
#include "phy/wlan/tone_plan.h"

#include <array>
#include <optional>

namespace gr::softfec::wlan {

/// Something that repeats like a short training field.
struct detection {
    int64_t end;      ///< roughly where the repetition stops
    double frequency; ///< radians a sample
};

/// Correlates each block of 0.8 us with the one before, over a sliding window.
///
/// Each block's correlation is judged against its own energy, so neither the level nor a gain
/// control that is still settling matters. The training field has no mean, so each block's mean is
/// removed, and DC with it. A steady tone repeats too, so the correlation must also differ from
/// that of an earlier window.
class detector
{
public:
    explicit detector(int width) : d_width(width), d_block(short_training_period * width) {}

    /// Forgets the past and goes on from about `position`.
    void restart(int64_t position);

    /// The next detection; empty when the samples run out.
    std::optional<detection> scan(sample_history& history);

    int64_t position() const { return d_position; }

private:
    static constexpr size_t max_block = size_t{short_training_period} * max_width;
    static constexpr size_t window_blocks = 8;
    /// Two, in case one falls on the preamble of an aborted packet.
    static constexpr std::array<size_t, 2> background_ages{12, 24};
    static constexpr size_t remembered = 32;

    struct block_record {
        sample correlation;
        sample window_correlation;
    };

    template <size_t block>
    void measure(const sample* samples);
    block_record& record(size_t age) { return d_records[(d_blocks - age) % remembered]; }

    int d_width;
    size_t d_block;
    int64_t d_position = 0;
    size_t d_blocks = 0;
    std::array<block_record, remembered> d_records{};
    std::array<float, max_block> d_previous_real{};
    std::array<float, max_block> d_previous_imag{};
    float d_previous_energy = 0;
    std::optional<detection> d_peak;
    double d_peak_strength = 0;
};

} // namespace gr::softfec::wlan
