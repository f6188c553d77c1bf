// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <array>
#include <cstddef>
#include <cstdint>

// Add, compare and select on the trellis of any code with 5 to 8 bits of memory. States j and
// j + states / 2 both lead to 2j and 2j + 1.

namespace gr::softfec::conv {

constexpr size_t least_kernel_memory = 5;
constexpr size_t most_states = 256;

/// More than a path can make up in the eight steps that connect all states, with six soft bits
/// each.
constexpr int16_t unreachable = -12500;

struct trellis_state {
    size_t memory;
    size_t outputs;
    /// The four branches of a butterfly have one metric, up to its sign.
    bool symmetric;
    /// The bits that are sent on the way to state 2j + b: from state j in labels[b][j], and from
    /// the upper predecessor in labels[2 + b][j].
    std::array<std::array<int16_t, most_states / 2>, 4> labels;
    /// The metric of a state is its entry plus the offset.
    std::array<int16_t, most_states> metrics;
    int64_t offset;
};

/// For each step it reads `outputs` soft bits, and writes a bit for each state: whether it was best
/// reached from its upper predecessor. Both arrays need 8 more bytes at their ends.
using trellis_kernel = void (*)(trellis_state& trellis, const int8_t* soft_bits, size_t steps,
                                uint8_t* decisions);

trellis_kernel trellis_kernel_for(instruction_set set);

} // namespace gr::softfec::conv
