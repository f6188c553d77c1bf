// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>
#include <gnuradio/softfec/instruction_set.h>

#include <cstddef>
#include <cstdint>
#include <optional>

namespace gr::softfec {

/// Turns soft bits into the bytes that fixed-point decoders work on.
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

    /// The same two for soft bytes, in integers. The gain is at most 31 either way.
    std::optional<float> gain_for(const soft_bytes& soft_bits, size_t count, float fraction,
                                  float level) const;
    void quantise(const soft_bytes& soft_bits, size_t count, float gain, float limit,
                  int8_t* out) const;

private:
    int (*d_quantile_byte)(const int8_t* sample, size_t count, float fraction);
    void (*d_rescale)(const soft_bytes& soft_bits, size_t count, int16_t factor, int16_t limit,
                      int8_t* out);
    int (*d_quantile_key)(const float* sample, size_t count, float fraction);
    void (*d_quantise)(const float* soft_bits, size_t count, float gain, float limit, int8_t* out);
};

} // namespace gr::softfec
