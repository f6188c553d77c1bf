// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <cstddef>

// The graph of a convolutional code is the same in every period, so one kind of check is a list of
// runs of values, one for each edge, and lanes run along time. Positive means 0.

namespace gr::softfec::conv {

/// Runs have a multiple of this many values.
constexpr size_t run_granule = 32;

/// message += step * (scale * the sum-product result - message)
struct check_rule {
    float scale = 1;
    float step = 1; ///< below 1, it damps oscillation
};

struct check_runs {
    const float* const* posteriors; ///< for each edge
    size_t weight;
    size_t length;
};

struct check_kernel {
    /// Replaces the messages, a run for each edge, and writes by how much each changed.
    /// `scratch` has 4 * weight * run_granule values.
    void (*update)(const check_runs& check, check_rule rule, float* messages, float* changes,
                   float* scratch);

    /// run += factor * values
    void (*accumulate)(float* run, const float* values, float factor, size_t length);

    /// The product of the signs times the least magnitude, at each time.
    void (*combine)(const check_runs& check, float* out);
};

check_kernel check_kernel_for(instruction_set set);

} // namespace gr::softfec::conv
