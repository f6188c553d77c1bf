// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/link/preamble_detector.h"

namespace gr::softfec::link {

/// Takes a burst out of the stream: at unit power, without DC and its frequency offset, and with
/// every second sample on a symbol.
class burst_clock
{
public:
    /// Samples that are given before place 0 and after the last place.
    static constexpr size_t margin = 16;

    explicit burst_clock(instruction_set simd);

    /// The stream must reach this far for a burst that ends at the place.
    static int64_t needed_until(const detection& found, size_t end);

    /// Returns the sample at place 0, valid until the next call.
    const sample* recover(sample_history& history, const detection& found, size_t end);

    /// The share by which a symbol is longer than its nominal two samples: 1e-6 for 1 ppm.
    double clock_error() const { return d_clock_error; }

    /// Where a place lies in the stream, from detection::origin.
    double samples_to(size_t place) const { return 2 * (d_delay + place * (1 + d_clock_error)); }

private:
    void derotate(const sample* samples, size_t count, sample dc, const detection& found);
    void measure_beat(const sample* at_origin, size_t end, double noise);

    sample_kernels d_kernels;
    interpolating_filter d_interpolator;
    sample_vector d_derotated;
    sample_vector d_beats;
    sample_vector d_retimed;
    double d_delay = 0; ///< of place 0, in symbols
    double d_clock_error = 0;
};

} // namespace gr::softfec::link
