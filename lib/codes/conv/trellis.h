// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"
#include "codes/conv/general_code.h"

// A state is the last six input bits, the newest lowest. States j and j + 32 both lead to 2j and
// 2j + 1. Both generators tap the newest and the oldest bit, so the four branches of such a
// butterfly share one metric, up to its sign.

namespace gr::softfec::conv {

constexpr size_t tail_bits = 6;
constexpr size_t states = size_t{1} << tail_bits;
constexpr size_t butterflies = states / 2;

/// For each stream: +1 where the branch from state j to state 2j sends a one, and -1 elsewhere.
template <class Value>
using branch_signs = std::array<std::array<Value, butterflies>, 2>;

inline bool has_usual_trellis(const general_code& code)
{
    constexpr uint64_t both_ends = states | 1;
    return is_terminated_pair(code) && code.memory == tail_bits &&
           (code.generators[0] & code.generators[1] & both_ends) == both_ends;
}

/// For a code with the usual trellis.
template <class Value>
branch_signs<Value> branch_signs_of(const general_code& code)
{
    branch_signs<Value> signs{};
    for (size_t stream = 0; stream < 2; ++stream)
        for (size_t j = 0; j < butterflies; ++j)
            signs[stream][j] = odd_parity(2 * j & code.generators[stream]) ? 1 : -1;
    return signs;
}

} // namespace gr::softfec::conv
