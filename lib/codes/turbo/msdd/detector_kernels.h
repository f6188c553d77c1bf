// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/lanes.h"
#include "codes/turbo/msdd/gray_qpsk.h"

#include <gnuradio/softfec/instruction_set.h>

#include <complex>

namespace gr::softfec::turbo {

constexpr size_t max_window = 5;

struct lane_samples {
    lane_values real;
    lane_values imag;
};

/// Predicts a sample from the `order` before it; `precision` is 1 / the variance of its error.
struct lane_predictor {
    std::array<lane_values, max_window> taps;
    lane_values precision;
};

/// The trellis of the detector. A branch is the last `window` phase steps, in quarter turns, as
/// digits in base 4 with the newest lowest; a state is all but the oldest of them.
struct detector_trellis {
    size_t window;
    size_t symbols;
    bool absolute;              ///< the digits are phases, and not steps; the window is 2
    const lane_values* metrics; ///< by symbol, then branch

    size_t branches() const { return size_t{1} << 2 * window; }
    size_t states() const { return branches() / 4; }
};

/// The pair of bits that the branch from a state with this newest digit stands for.
constexpr size_t label_of(bool absolute, size_t state, size_t digit)
{
    return gray[(absolute ? digit - state : digit) % 4];
}

/// The sum of a branch's newest `count` steps.
constexpr size_t turn_of(size_t branch, size_t count)
{
    size_t turn = 0;
    for (size_t i = 0; i < count; ++i)
        turn += branch >> 2 * i;
    return turn % 4;
}

struct detection_job {
    detector_trellis trellis;
    const pair_weights* priors; ///< by symbol
    bool backward;
    lane_values* scratch;   ///< (symbols + 3) * states + branches
    pair_weights* evidence; ///< by symbol, without its own prior
    /// Unless null, for each symbol and each lag up to the window: the mean, over the branches'
    /// posteriors, of the turn over that lag. It needs `backward`.
    lane_samples* mean_turns;
};

struct detector_kernels {
    /// The primary metrics, exp(-precision |sample - prediction|^2), relative to the best branch.
    /// `samples` starts with the reference symbol. `predictors` is by order, from 1.
    void (*predict)(const lane_samples* samples, size_t symbols, size_t window,
                    const lane_predictor* predictors, lane_values* metrics);

    /// The secondary metrics.
    void (*detect)(const detection_job& job);
};

detector_kernels detector_kernels_for(instruction_set set);

namespace reference {
/// A lane at a time, in logarithms and double precision.
detector_kernels kernels_of_detector();
} // namespace reference

} // namespace gr::softfec::turbo
