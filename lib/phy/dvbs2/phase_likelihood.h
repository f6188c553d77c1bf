// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/dvbs2/format.h"

#include <utility>

// How likely a frame's symbols are, as a function of the carrier's phase.
//
// That function is periodic, so it is a short Fourier series. Known symbols give its first
// harmonic. Data gives those at which its constellation repeats, with weights that depend on a
// symbol's radius.

namespace gr::softfec::dvbs2 {

/// Derived: the symbols that share a phase, the greatest common divisor of a slot's 90 and a pilot
/// block's 36.
constexpr size_t interval_symbols = 18;

/// At the phase p, interval i has the log-likelihood Re(intervals[i] exp(-j order p)).
struct harmonic {
    int order;
    sample_vector intervals;
};

class phase_likelihood
{
public:
    /// For an SNR a little above the mode's threshold, where it matters.
    explicit phase_likelihood(const mode& frame);

    /// From a frame with unit power, whose known symbols have been turned to 1. `is_known` goes by
    /// interval. The first harmonic comes first.
    std::vector<harmonic> of(const sample_vector& symbols, const std::vector<bool>& is_known) const;

private:
    // Tuned: the weights are tabulated up to a radius of 2.4.
    static constexpr size_t radii = 96;
    static constexpr float radii_per_unit = 40;

    float d_known_weight;
    std::vector<std::pair<int, std::array<float, radii>>> d_weights; ///< by order
};

} // namespace gr::softfec::dvbs2
