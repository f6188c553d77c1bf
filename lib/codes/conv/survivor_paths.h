// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/general_code.h"
#include "codes/conv/trellis_kernel.h"

namespace gr::softfec::conv {

/// The best path to each state of a code, over the steps that have not been forgotten.
///
/// A code with less memory than the kernel gets further stages that nothing taps, so that several
/// of the kernel's states stand for each of the code's.
class survivor_paths
{
public:
    using state = uint32_t;

    survivor_paths(const general_code& code, instruction_set set);

    /// With no state, any may be the first.
    void start(std::optional<state> first);

    /// The soft bits include the punctured ones, and 8 bytes after them can be read.
    void advance(const int8_t* soft_bits, size_t steps);

    size_t steps() const { return d_steps; }
    int64_t metric_of(state last) const;
    state best_state() const;

    /// Writes the inputs of the oldest `count` steps of the path to `last`. Returns where it began.
    state trace(state last, size_t count, uint8_t* bits) const;

    void forget(size_t count);

private:
    state best_stand_in(state of_code) const;

    size_t d_code_states;
    size_t d_states;
    trellis_kernel d_kernel;
    trellis_state d_trellis{};
    std::vector<uint8_t> d_decisions;
    size_t d_steps = 0;
};

} // namespace gr::softfec::conv
