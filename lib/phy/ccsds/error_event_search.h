// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/reed_solomon.h"

namespace gr::softfec::ccsds {

/// Tuned: soft bits that differ by less than this, which is rounding, belong to one error event.
constexpr float same_reliability = 2e-3F;

/// Chase decoding of a Reed-Solomon word, over the likeliest error events of Viterbi's path.
class error_event_search
{
public:
    explicit error_event_search(const algebraic::reed_solomon_code& code)
        : d_coder(code, instruction_set::automatic)
    {
    }

    /// Soft bits as for soft_reed_solomon. It takes its tries from `allowed`.
    bool decode(const float* soft_bits, size_t& allowed, algebraic::reed_solomon::word& bytes);

private:
    algebraic::reed_solomon d_coder;
};

} // namespace gr::softfec::ccsds
