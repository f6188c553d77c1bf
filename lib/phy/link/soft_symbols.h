// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <gnuradio/softfec/modem/qam.h>

namespace gr::softfec::link {

/// What is believed of a symbol.
struct soft_symbol {
    sample mean = 0;
    float variance = 1;
};

/// The mean and the variance of a QAM symbol, an axis at a time.
class soft_mapper
{
public:
    explicit soft_mapper(modulation scheme);

    size_t bits() const { return d_axes * d_axis_bits; }
    const sample_vector& points() const { return d_points; }

    /// From the soft bits of the symbol, which may be null, and from an observation of it with this
    /// inverse variance, which may be zero.
    soft_symbol believed(const float* soft_bits, sample observed, float precision) const;

private:
    size_t d_axes;
    size_t d_axis_bits;
    std::vector<float> d_levels;
    sample_vector d_points;
};

} // namespace gr::softfec::link
