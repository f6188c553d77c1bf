// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/resampler.h"

namespace gr::softfec {

/// Matched filter and symbol timing, for a window of a signal at baseband. It needs no
/// carrier phase.
///
/// Times count symbols of the nominal rate, from the sample that `in` points at.
class symbol_clock
{
public:
    /// Derived: the power is up to two symbol rates wide, so at three nothing aliases onto its
    /// tone.
    static constexpr size_t oversampling = 3;
    static constexpr size_t interval = 64; ///< tuned: the symbols that share an estimate

    /// The window has a whole number of intervals, and the filter reaches so many symbols.
    symbol_clock(double samples_per_symbol, double roll_off, double reach, size_t window,
                 instruction_set simd);

    /// The samples that are read before and after the window.
    size_t margin() const { return d_matched.reach() + 2; }

    /// Through a rough filter, at `oversampling` points in each symbol.
    const sample_vector& oversample(const sample* in);
    const sample_vector& oversampled() const { return d_fine; }

    /// The delay in each interval, up to whole symbols, from the first `used` symbols of each.
    std::vector<float> delays(const sample* in, size_t used = interval);

    /// The same from the timing tone of each interval.
    std::vector<float> delays_from(sample_vector tones);

    /// The Fourier coefficient at the symbol rate, from the sums at each point of a symbol.
    static sample timing_tone_of(const std::array<float, oversampling>& sums)
    {
        constexpr float sine_of_a_third_turn = 0.8660254F;
        return {sums[0] - (sums[1] + sums[2]) / 2, sine_of_a_third_turn * (sums[2] - sums[1])};
    }

    /// Fills `values` and `times`, with 1 or 2 values for each symbol.
    void take(const sample* in, const std::vector<float>& delays, size_t per_symbol);

    sample_vector values;
    std::vector<float> times;

private:
    double d_samples_per_symbol;
    size_t d_window;
    interpolating_filter d_rough;
    interpolating_filter d_matched;
    sample_vector d_fine;
    std::vector<float> d_fit_by_rate; ///< of the clock's error, over the last windows
};

} // namespace gr::softfec
