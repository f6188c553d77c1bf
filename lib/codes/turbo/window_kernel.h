// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"

#include <gnuradio/softfec/instruction_set.h>

#include <array>
#include <cstddef>
#include <cstdint>

// One BCJR pass over a window of the trellis in each lane.
//
// Metrics are costs: a branch pays |L| for each output that contradicts its soft bit L. In bytes,
// sums saturate, which touches only paths that are out of the question. The states b and
// b + states / 2 lead to 2b and 2b + 1, and the four branches of that butterfly have only one label
// and its complement.
//
// Guard: test_the_default_is_within_0_15_decibels_of_log_map.

namespace gr::softfec::turbo {

template <class Value>
struct window_limits;

template <>
struct window_limits<int8_t> {
    using cost = uint8_t;
    // Tuned: the resolution, and the limits of the two kinds of value, whose sum must fit in 127.
    static constexpr int8_t steps_per_llr = 6;
    static constexpr int8_t channel = 55;
    static constexpr int8_t extrinsic = 72;
    static constexpr cost impossible = 255;
    /// Derived: the correction between equal costs, ln 2, in steps and rounded up.
    static constexpr cost lift = 5;
    /// Derived: the best state's cost after normalising, which four lifts can lower until the next.
    static constexpr cost best = 20;
};

template <>
struct window_limits<float> {
    using cost = float;
    static constexpr float steps_per_llr = 1;
    static constexpr float channel = 100;
    static constexpr float extrinsic = 200;
    static constexpr cost impossible = 1e4;
    static constexpr cost best = 0;
};

/// Tuned: more would be faster, but leave less of a byte for the costs.
constexpr size_t steps_between_normalising = 4;

/// Tuned: the steps of its neighbours that a window's recursions run through before they start.
constexpr size_t warm_up_steps = 24;

/// The state to which an input of 1 leads from the lower state of a butterfly.
constexpr unsigned after_one(unsigned butterfly, unsigned feedback)
{
    return 2 * butterfly + !odd_parity(2 * butterfly & feedback);
}

/// Arrays have a row of `pitch` lanes for each step, or for each state.
template <class Value>
struct window_pass {
    using cost = typename window_limits<Value>::cost;

    size_t steps;
    size_t pitch;
    size_t lanes; ///< in use
    unsigned feedback;
    size_t parities;               ///< 1 or 3
    std::array<uint8_t, 8> labels; ///< by butterfly: the parities of its branches with input 1

    const Value* systematic;
    const Value* parity; ///< a row for each; the next step's are `parity_pitch` further on
    size_t parity_pitch;
    const Value* inputs; ///< the systematic value, plus what the other decoder says
    Value* passed;       ///< the systematic value, plus what this one says
    Value* posteriors;

    // Where each recursion starts; and where it stood, warm_up_steps before its end.
    cost* alpha_start;
    cost* beta_start;
    cost* alpha_late;
    cost* beta_late;
    cost* scratch; ///< by step, state and lane
};

template <class Value>
struct window_kernel {
    /// Takes the late metrics on to the window's ends, and writes those as the starts.
    void (*warm_up)(const window_pass<Value>& pass);
    void (*decode)(const window_pass<Value>& pass);
};

/// Three ways to take -ln(exp(-a) + exp(-b)).
struct window_kernels {
    /// min(a, b, (a + b) / 2 - lift), which errs by less than 0.2.
    window_kernel<int8_t> corrected;
    /// min(a, b). That overrates the result, so extrinsic values are scaled by 3/4.
    window_kernel<int8_t> max_log;
    window_kernel<float> exact;
};

/// There is code for the polynomials of LTE and CCSDS, and for (37, 21).
window_kernels window_kernels_for(instruction_set set);

namespace reference {
window_kernels all_window_kernels();
} // namespace reference

} // namespace gr::softfec::turbo
