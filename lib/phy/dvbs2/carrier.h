// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/spectrum.h"
#include "phy/dvbs2/phase_likelihood.h"

// The carrier's phase in each interval of a frame, by maximum likelihood. Frequencies are in cycles
// an interval.

namespace gr::softfec::dvbs2 {

struct steady_carrier {
    double frequency;
    float phase; ///< in the middle of the frame
    float log_likelihood;

    std::vector<float> phases(size_t intervals) const;
};

class carrier_search
{
public:
    /// The likeliest first. The frequency is taken to be normal around zero, with this deviation.
    std::vector<steady_carrier> likeliest(const std::vector<harmonic>& series, double deviation,
                                          size_t count);

private:
    spectrum d_spectrum{8192}; ///< over four times the intervals of the longest frame
};

/// Follows a phase that wanders far from a steady frequency, by Viterbi's algorithm.
std::vector<float> wandering_phases(const std::vector<harmonic>& series, double frequency);

/// Follows small deviations, by Newton's method, with an average that leaves this error in radians.
void polish(const std::vector<harmonic>& series, float error, std::vector<float>& phases);

} // namespace gr::softfec::dvbs2
