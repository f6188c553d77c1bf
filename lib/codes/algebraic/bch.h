// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/binary_field.h"
#include "codes/shared/cyclic_check.h"

namespace gr::softfec::algebraic {

/// A binary BCH code with the roots alpha to alpha^(2 errors), and up to 192 check bits. A word may
/// have any length up to the field's period. Bits take a byte each, the highest power first.
class bch
{
public:
    bch(uint32_t field_modulus, size_t errors);

    size_t errors() const { return d_errors; }
    size_t check_bits() const { return d_check.size(); }

    void append(uint8_t* bits, size_t count) const { d_check.append(bits, count); }

    /// False, with the word unchanged, if it is too far from every codeword.
    bool correct(uint8_t* word, size_t length) const;

private:
    bool splits(const binary_field::polynomial& locator) const;

    binary_field d_field;
    size_t d_errors;
    cyclic_check<3> d_check;
};

} // namespace gr::softfec::algebraic
