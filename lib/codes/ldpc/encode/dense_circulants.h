// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace gr::softfec::ldpc {

/// A matrix of dense circulants. Each is the polynomial of its first column, modulo
/// x^lifting + 1, so products are carry-less multiplications. Vectors have a bit in each byte.
class dense_circulants
{
public:
    dense_circulants(size_t rows, size_t columns, size_t lifting);

    void set(size_t row, size_t column, const uint8_t* first_column);

    /// Of a square matrix. Empty if elimination finds none.
    std::optional<dense_circulants> inverse() const;

    size_t scratch_words() const { return (d_columns + 2) * d_words + 1; }
    void multiply(const uint8_t* vector, uint8_t* product, uint64_t* scratch) const;

private:
    using polynomial = std::vector<uint64_t>;

    polynomial& at(size_t row, size_t column) { return d_entries[row * d_columns + column]; }
    void pack(const uint8_t* bits, uint64_t* words) const;
    /// Of a product, which has 2 * d_words + 1 words; the result is in the first d_words.
    void reduce(uint64_t* product) const;
    polynomial times(const polynomial& a, const polynomial& b) const;
    std::optional<polynomial> reciprocal(polynomial value) const;

    size_t d_rows;
    size_t d_columns;
    size_t d_lifting;
    size_t d_words; ///< even, and with room for x^lifting
    std::vector<polynomial> d_entries;
    void (*d_add_product)(const uint64_t* a, const uint64_t* b, size_t words, uint64_t* sum);
};

} // namespace gr::softfec::ldpc
