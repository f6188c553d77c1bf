// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/encode/dense_circulants.h"

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "codes/ldpc/encode/carryless_product.h"

#include <algorithm>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

using polynomial = std::vector<uint64_t>;

int degree_of(const polynomial& value)
{
    for (size_t word = value.size(); word-- > 0;)
        if (value[word] != 0)
            return static_cast<int>(64 * word) + softfec::degree_of(value[word]);
    return -1;
}

void add_shifted(polynomial& sum, const polynomial& term, size_t shift)
{
    uint64_t carry = 0;
    for (size_t word = shift / 64; word < sum.size(); ++word) {
        const uint64_t next = term[word - shift / 64];
        sum[word] ^= next << shift % 64 | carry;
        carry = next >> 1 >> (63 - shift % 64);
    }
}

} // namespace

dense_circulants::dense_circulants(size_t rows, size_t columns, size_t lifting)
    : d_rows(rows), d_columns(columns), d_lifting(lifting), d_words(round_up(lifting / 64 + 1, 2)),
      d_entries(rows * columns, polynomial(d_words)),
      d_add_product(carryless_product_for(instruction_set::automatic))
{
}

void dense_circulants::set(size_t row, size_t column, const uint8_t* first_column)
{
    pack(first_column, at(row, column).data());
}

void dense_circulants::pack(const uint8_t* bits, uint64_t* words) const
{
    std::fill_n(words, d_words, 0);
    pack_bits(bits, d_lifting / 8, reinterpret_cast<uint8_t*>(words));
    for (size_t bit = d_lifting / 8 * 8; bit < d_lifting; ++bit)
        words[bit / 64] |= uint64_t{bits[bit]} << bit % 64;
}

void dense_circulants::reduce(uint64_t* product) const
{
    const size_t top = d_lifting / 64;
    const size_t shift = d_lifting % 64;
    for (size_t word = 0; word <= top; ++word) {
        const uint64_t* high = product + top + word;
        const uint64_t wrapped = high[0] >> shift | high[1] << 1 << (63 - shift);
        product[word] ^= wrapped;
    }
    product[top] &= (uint64_t{1} << shift) - 1;
    std::fill(product + top + 1, product + d_words, 0);
}

polynomial dense_circulants::times(const polynomial& a, const polynomial& b) const
{
    polynomial product(2 * d_words + 1);
    if (degree_of(a) >= 0 && degree_of(b) >= 0)
        d_add_product(a.data(), b.data(), d_words, product.data());
    reduce(product.data());
    product.resize(d_words);
    return product;
}

/// Euclid's algorithm.
std::optional<polynomial> dense_circulants::reciprocal(polynomial value) const
{
    polynomial other(d_words);
    other[0] = 1;
    other[d_lifting / 64] |= uint64_t{1} << d_lifting % 64;
    polynomial factor(d_words);
    polynomial other_factor(d_words);
    factor[0] = 1;
    for (int degree = degree_of(value); degree != 0; degree = degree_of(value)) {
        if (degree < 0)
            return std::nullopt;
        if (degree < degree_of(other)) {
            value.swap(other);
            factor.swap(other_factor);
        }
        const size_t shift = degree_of(value) - degree_of(other);
        add_shifted(value, other, shift);
        add_shifted(factor, other_factor, shift);
    }
    return factor;
}

std::optional<dense_circulants> dense_circulants::inverse() const
{
    const size_t size = d_rows;
    dense_circulants left = *this;
    dense_circulants right(size, size, d_lifting);
    for (size_t i = 0; i < size; ++i)
        right.at(i, i)[0] = 1;

    for (size_t step = 0; step < size; ++step) {
        std::optional<polynomial> scale;
        size_t pivot = step;
        while (pivot < size && !(scale = reciprocal(left.at(pivot, step))))
            ++pivot;
        if (!scale)
            return std::nullopt;
        for (dense_circulants* side : {&left, &right})
            for (size_t column = 0; column < size; ++column) {
                side->at(pivot, column).swap(side->at(step, column));
                side->at(step, column) = times(side->at(step, column), *scale);
            }
        for (size_t row = 0; row < size; ++row) {
            const polynomial factor = row == step ? polynomial(d_words) : left.at(row, step);
            for (dense_circulants* side : {&left, &right})
                for (size_t column = 0; column < size; ++column)
                    add_shifted(side->at(row, column), times(side->at(step, column), factor), 0);
        }
    }
    return right;
}

void dense_circulants::multiply(const uint8_t* vector, uint8_t* product, uint64_t* scratch) const
{
    for (size_t column = 0; column < d_columns; ++column)
        pack(vector + column * d_lifting, scratch + column * d_words);
    uint64_t* sum = scratch + d_columns * d_words;
    for (size_t row = 0; row < d_rows; ++row, product += d_lifting) {
        std::fill_n(sum, 2 * d_words + 1, 0);
        for (size_t column = 0; column < d_columns; ++column)
            d_add_product(d_entries[row * d_columns + column].data(), scratch + column * d_words,
                          d_words, sum);
        reduce(sum);
        unpack_bits(reinterpret_cast<const uint8_t*>(sum), d_lifting / 8, product);
        for (size_t bit = d_lifting / 8 * 8; bit < d_lifting; ++bit)
            product[bit] = sum[bit / 64] >> bit % 64 & 1;
    }
}

} // namespace gr::softfec::ldpc
