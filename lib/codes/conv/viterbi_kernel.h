// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/trellis.h"

#include <gnuradio/softfec/instruction_set.h>

namespace gr::softfec::conv {

/// A search for the best paths, from both ends of a frame to its middle. Each step waits for the
/// one before, so two searches take little longer than one.
///
/// Read backwards, a frame is one of the code with mirrored generators, whose states are mirrored.
struct path_search {
    static constexpr size_t forward = 0;
    static constexpr size_t backward = 1;

    std::array<branch_signs<int16_t>, 2> signs;
    const int8_t* pairs;
    size_t steps; ///< the forward search takes steps / 2 of them
    /// By step. Bit s: state s was best reached from the upper of its two predecessors.
    uint64_t* decisions;
    /// In the middle, relative to state 0.
    std::array<std::array<int16_t, states>, 2> metrics;
};

using path_kernel = void (*)(path_search& search);

path_kernel path_kernel_for(instruction_set set);

} // namespace gr::softfec::conv
