// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

namespace gr::softfec::link {

struct tone {
    double frequency; ///< radians from one value to the next
    /// The values summed in step with it, with the phase at their middle.
    std::complex<double> total;
};

/// The peak of the periodogram between -limit and limit.
tone strongest_tone(const sample_vector& values, double limit);

std::complex<double> total_at(const sample_vector& values, double frequency);

} // namespace gr::softfec::link
