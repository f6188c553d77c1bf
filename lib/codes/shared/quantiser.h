// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <cstddef>
#include <cstdint>
#include <optional>

namespace gr::softfec {

/// Turns float soft bits into the bytes that fixed-point decoders work on.
class quantiser
{
public:
    explicit quantiser(instruction_set set);

    /// The gain that brings the magnitude below which `fraction` of the soft bits lie to `level`.
    ///
    /// A low quantile follows the doubtful bits, which decide a frame. Unlike a mean it ignores
    /// huge values, known bits and the long tail of a fading channel. It is taken from a fixed
    /// sample of 256 values, to three mantissa bits. Empty if that magnitude is zero or infinite.
    std::optional<float> gain_for(const float* soft_bits, size_t count, float fraction,
                                  float level) const;

    /// out = soft_bit * gain, rounded to even and clipped to [-limit, limit]. NaN becomes zero.
    void quantise(const float* soft_bits, size_t count, float gain, float limit, int8_t* out) const
    {
        d_quantise(soft_bits, count, gain, limit, out);
    }

private:
    int (*d_quantile_key)(const float* sample, size_t count, float fraction);
    void (*d_quantise)(const float* soft_bits, size_t count, float gain, float limit, int8_t* out);
};

} // namespace gr::softfec
