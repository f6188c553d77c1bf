// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/byte_matrix.h"

#include <array>

namespace gr::softfec::algebraic {

/// A Reed-Solomon code over GF(256), shortened if n is below 255. Its roots are
/// alpha^(step (first + j)). The first byte of a word is its highest power.
struct reed_solomon_code {
    size_t n;
    size_t k;
    uint32_t field;
    size_t first;
    size_t step;
    bool dual_basis; ///< Berlekamp's, in which CCSDS sends every byte
    size_t depth;    ///< byte i of a frame belongs to its codeword i % depth

    size_t parity() const { return n - k; }
};

/// Encodes and corrects single codewords, in bytes as they are sent. It keeps working memory.
class reed_solomon
{
public:
    using word = std::array<uint8_t, byte_matrix::most_columns>;

    reed_solomon(const reed_solomon_code& code, instruction_set set);

    const reed_solomon_code& code() const { return d_code; }

    /// Fills in the parity after the message.
    void encode(word& bytes) const;

    /// Takes a word for `correct`.
    void receive(const word& bytes);

    /// Finds the codeword with 2 errors + erasures <= parity, if there is one. `erased` lists
    /// different places. `bytes` holds the received word, and is changed only on success.
    bool correct(const uint8_t* erased, size_t erasures, word& bytes);

private:
    /// The logarithm of the locator of a place.
    size_t locator_of(size_t place) const { return d_code.step * (d_code.n - 1 - place) % 255; }
    byte_matrix parity_matrix(instruction_set set) const;
    word conventional(const word& bytes, size_t count) const;

    reed_solomon_code d_code;
    binary_field d_field;
    word d_to_sent{};
    word d_from_sent{};
    byte_matrix d_parity;
    byte_matrix d_syndrome;
    byte_matrix
        d_powers; ///< of the inverse locators: a row for each power, a column for each place
    binary_field::polynomial d_syndromes;
    binary_field::polynomial d_locator;
    binary_field::polynomial d_scratch;
};

} // namespace gr::softfec::algebraic
