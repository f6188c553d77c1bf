// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <array>
#include <cstddef>
#include <cstdint>

// One BCJR pass over a window of the trellis in each lane.
//
// A branch weighs +L for each output that is 1 and -L for each that is 0, so metrics count twice.
// The states b and b + states / 2 lead to 2b and 2b + 1, and the four branches of that butterfly
// have only one label and its complement.

namespace gr::softfec::turbo {

/// Each array has so many values in a step, whatever the instruction set.
template <class Value>
constexpr size_t window_lanes = 64 / sizeof(Value);

template <class Value>
struct window_limits;

/// No sum of two state metrics and a branch can leave 16 bits.
template <>
struct window_limits<int16_t> {
    static constexpr int16_t steps_per_llr = 16;
    static constexpr int16_t channel = 254;
    static constexpr int16_t extrinsic = 511;
    static constexpr int16_t impossible = -6000;
    static constexpr int16_t lift = 26;
};

template <>
struct window_limits<float> {
    static constexpr float steps_per_llr = 1;
    static constexpr float channel = 100;
    static constexpr float extrinsic = 200;
    static constexpr float impossible = -1e4;
};

template <class Value>
struct window_pass {
    size_t steps;
    size_t lanes; ///< in use
    unsigned feedback;
    size_t parities;               ///< 1 or 3
    std::array<uint8_t, 8> labels; ///< by butterfly: the parities of its branches with input 1

    const Value* channel; ///< by output, step and lane; output 0 is the input bit
    const Value* inputs;  ///< the input bit's channel value, plus what the other decoder says
    Value* passed;        ///< its channel value, plus what this one says
    Value* posteriors;

    // By state and lane: where each recursion starts, and afterwards where it ended.
    Value* alpha_edge;
    Value* beta_edge;
    Value* scratch; ///< by step, state and lane
};

/// Three ways to take ln(exp a + exp b).
struct window_kernels {
    /// max(a, b, (a + b) / 2 + lift), which errs by less than 0.2.
    void (*corrected)(const window_pass<int16_t>& pass);
    /// max(a, b). That overrates the result, so extrinsic values are scaled by 3/4.
    void (*max_log)(const window_pass<int16_t>& pass);
    void (*exact)(const window_pass<float>& pass);
};

/// There is code for LTE's feedback polynomial and for that of CCSDS.
window_kernels window_kernels_for(instruction_set set);

namespace reference {
window_kernels all_window_kernels();
} // namespace reference

} // namespace gr::softfec::turbo
