// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <gnuradio/softfec/instruction_set.h>

#include <cstdint>

namespace gr::softfec {

/// Times and steps count 2^-32 of a sample.
constexpr int time_fraction_bits = 32;

/// 2^phase_bits + 1 filters, for fractions of a sample from 0 to 1. Each has `taps` weights, a
/// multiple of 8, and holds each twice: for the real and the imaginary part.
struct polyphase_bank {
    const float* weights;
    size_t taps;
    int phase_bits;
};

/// Parts outside this range are not usable: their squares would leave the range of floats.
constexpr float least_usable = 1e-18F;
constexpr float most_usable = 1e15F;

struct sample_kernels {
    /// Parts that are not usable, and NaN, become zero.
    void (*copy_usable)(const sample* in, size_t count, sample* out);

    /// out[i] = a[i] b[i] factor. `out` may be `a` or `b`.
    void (*multiply)(const sample* a, const sample* b, sample factor, size_t count, sample* out);

    /// out[i] = (a[i] - offset) b[i] factor
    void (*mix)(const sample* a, sample offset, const sample* b, sample factor, size_t count,
                sample* out);

    /// out[i] = in[i] first step^i, for up to a few thousand. `out` may be `in`.
    void (*turn)(const sample* in, sample first, sample step, size_t count, sample* out);

    /// sum[i] += in[i] factor
    void (*add_multiple)(const sample* in, sample factor, size_t count, sample* sum);

    /// out[i] is the filter for the fraction of time + i step, on the samples from its whole part
    /// on.
    void (*interpolate)(const polyphase_bank& bank, const sample* in, uint64_t time, uint64_t step,
                        size_t count, sample* out);

    /// out[i] = sum of weights[t] in[i + t stride], for a count that is a multiple of 64.
    void (*correlate)(const float* weights, size_t taps, const sample* in, size_t stride,
                      size_t count, sample* out);
};

sample_kernels sample_kernels_for(instruction_set set);

} // namespace gr::softfec
