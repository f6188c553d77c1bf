// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/quantiser.h"
#include "conv/mother_code.h"

#include <vector>

namespace gr::softfec::conv {

/// Maximum-likelihood decoding of a frame that starts and ends in the zero state, from 8-bit soft
/// bits and 16-bit path metrics. The traceback spans the whole frame: 8 bytes for each bit.
class viterbi
{
public:
    viterbi(size_t max_bits, instruction_set set);

    /// Reads pattern.kept(count + tail_bits) soft bits and writes `count` bits.
    /// Returns false if every soft bit is an erasure.
    bool decode(const float* soft_bits, size_t count, const puncturing& pattern, uint8_t* bits);

private:
    quantiser d_quantiser;
    void (*d_select_paths)(const int16_t* pairs, size_t steps, uint64_t* decisions);
    std::vector<int8_t> d_quantised;
    std::vector<int16_t> d_pairs;
    std::vector<uint64_t> d_decisions;
};

} // namespace gr::softfec::conv
