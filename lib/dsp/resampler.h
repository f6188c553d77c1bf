// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sample_history.h"
#include "dsp/sample_kernels.h"
#include "simd/simd.h"

#include <functional>

// Unlike GNU Radio's resamplers, these have no delay and lose no tail: output i stands for the
// input at i * step. So a frame's sample number maps back to the input, and a file's last packet
// decodes.

namespace gr::softfec {

/// A pulse, tabulated so that it can filter a signal at any instant.
class interpolating_filter
{
public:
    /// The pulse is a function of time in samples, and is cut off beyond `reach`. Its shape may
    /// change in about `smoothness` samples.
    interpolating_filter(const std::function<double(double)>& pulse, double reach,
                         double smoothness, instruction_set simd);

    /// A low-pass to half of the lower rate, 70 dB down in its stop band. The band between is
    /// 2.2 / reach of that rate wide, where `reach` counts its samples.
    static interpolating_filter low_pass(double step, double reach, instruction_set simd);

    /// It reaches so many symbols to either side, and has a gain of one.
    static interpolating_filter root_raised_cosine(double roll_off, double samples_per_symbol,
                                                   double reach, instruction_set simd);

    instruction_set simd() const { return d_simd; }

    /// The samples that are read on either side of an instant.
    int64_t reach() const { return static_cast<int64_t>(d_taps / 2); }

    /// The output at in[time], in[time + step], ...; both count 2^-32 of a sample.
    void apply(const sample* in, uint64_t time, uint64_t step, size_t count, sample* out) const;

private:
    instruction_set d_simd;
    sample_kernels d_kernels;
    size_t d_taps;
    int d_phase_bits = 0;
    aligned_vector<float> d_weights;
};

uint64_t to_fixed_time(double samples);

/// Filters a stream and changes its rate. The output does not depend on how the input is cut.
class resampler
{
public:
    /// `step` is the input rate over the output rate.
    resampler(double step, interpolating_filter filter);

    /// With a low-pass that keeps an OFDM channel whole.
    resampler(double step, instruction_set simd);

    double step() const;

    /// These append to `out`. Samples that are not finite count as zero.
    void push(const sample* samples, size_t count, sample_vector& out);
    void flush(sample_vector& out);

    /// The whole of one burst, on a time axis of its own.
    sample_vector convert(const sample_vector& burst);

private:
    void produce_until(int64_t end, sample_vector& out);

    interpolating_filter d_filter;
    uint64_t d_step;
    sample_history d_history;
    int64_t d_whole = 0; ///< the instant of the next output
    uint64_t d_fraction = 0;
};

} // namespace gr::softfec
