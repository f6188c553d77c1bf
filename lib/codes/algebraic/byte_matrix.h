// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/binary_field.h"
#include "simd/simd.h"

#include <functional>

namespace gr::softfec::algebraic {

/// A matrix over GF(256), for sums of its rows. Parity, syndromes and the values of a polynomial at
/// every place of a word are all such sums.
class byte_matrix
{
public:
    static constexpr size_t most_columns = 256;

    /// A product is the sum of two look-ups, by the low and the high half of a byte.
    struct operands {
        const uint8_t* products; ///< for each factor, 16 and 16
        const uint8_t* halves;   ///< for each row, `width` low ones and `width` high ones
        size_t width;            ///< a multiple of 32
    };

    byte_matrix(const binary_field& field, size_t rows, size_t columns,
                const std::function<uint8_t(size_t row, size_t column)>& entry,
                instruction_set set);

    /// Adds up the first `count` rows, each times its factor. `sum` has room for most_columns.
    void combine(const uint8_t* factors, size_t count, uint8_t* sum) const
    {
        d_combine({d_products.data(), d_halves.data(), d_width}, factors, count, sum);
    }

private:
    size_t d_width;
    aligned_vector<uint8_t> d_products;
    aligned_vector<uint8_t> d_halves;
    void (*d_combine)(const operands& matrix, const uint8_t* factors, size_t count, uint8_t* sum);
};

} // namespace gr::softfec::algebraic
