// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

// Estimates that look both ways in time, from noisy values that share a slowly turning phase.

namespace gr::softfec {

/// A frequency that changes steadily, in cycles for each step from the middle of a window.
struct chirp {
    double frequency = 0;
    double drift = 0;

    double cycles_at(double time) const { return time * (frequency + drift * time / 2); }
    chirp in_steps_of(double steps) const { return {frequency * steps, drift * steps * steps}; }
};

/// out = in, less the chirp. `out` may be `in`.
void remove_chirp(const sample* in, size_t count, const chirp& carrier, sample* out);

/// The sum of each `interval` values in a row.
sample_vector integrate_and_dump(const sample_vector& values, size_t interval);

/// The periodogram |sum of values[i] exp(-2 pi j f i)|^2, for f up to `reach` steps below and above
/// the centre.
std::vector<float> powers_at(const sample_vector& values, double centre, double step, size_t reach);

struct phase_track {
    /// It averages at least `least_reach` values from either side.
    phase_track(const sample_vector& values, size_t least_reach);

    std::vector<float> phases; ///< unwrapped
    /// A lock detector: about sqrt(2 count SNR) for a weak tone, and about 2 for noise.
    float significance = 0;
};

} // namespace gr::softfec
