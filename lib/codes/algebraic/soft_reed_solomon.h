// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/reed_solomon.h"

namespace gr::softfec::algebraic {

/// Decodes a Reed-Solomon word from soft bits at any scale.
///
/// Where errors alone fail, it erases more and more of the least reliable bytes. Every erasure
/// makes a false codeword likelier, so such a result counts only if chance would hardly put a
/// codeword so close to what was received.
class soft_reed_solomon
{
public:
    using word = reed_solomon::word;

    soft_reed_solomon(const reed_solomon_code& code, instruction_set set) : d_coder(code, set) {}

    /// The soft bits of byte i, highest first, start at 8 * i * depth. Returns whether `bytes` is a
    /// codeword; otherwise it holds the hard decisions.
    bool decode(const float* soft_bits, bool guess_erasures, word& bytes);

private:
    bool decode_with_guesses(const float* soft_bits, word& bytes);
    double log2_chance_by_bytes(size_t erasures, size_t errors) const;
    double log2_chance_by_bits(const word& received, const word& corrected) const;

    reed_solomon d_coder;
    std::vector<float> d_magnitudes; ///< of each bit
};

} // namespace gr::softfec::algebraic
