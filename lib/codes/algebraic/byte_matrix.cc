// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/algebraic/byte_matrix.h"

#include "base/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/algebraic/byte_matrix.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::algebraic::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void combine_rows(const byte_matrix::operands& matrix, const uint8_t* factors, size_t count,
                  uint8_t* sum)
{
    constexpr hn::CappedTag<uint8_t, 32> bytes;
    for (size_t first = 0; first < matrix.width; first += Lanes(bytes)) {
        auto total = Zero(bytes);
        const uint8_t* halves = matrix.halves + first;
        HWY_UNROLL(4)
        for (size_t row = 0; row < count; ++row, halves += 2 * matrix.width) {
            const uint8_t* products = matrix.products + 32 * factors[row];
            const auto low = TableLookupBytes(LoadDup128(bytes, products), Load(bytes, halves));
            const auto high = TableLookupBytes(LoadDup128(bytes, products + 16),
                                               Load(bytes, halves + matrix.width));
            total = Xor(total, Xor(low, high));
        }
        StoreU(total, bytes, sum + first);
    }
}

} // namespace gr::softfec::algebraic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::algebraic {
namespace reference {

void combine_rows(const byte_matrix::operands& matrix, const uint8_t* factors, size_t count,
                  uint8_t* sum)
{
    for (size_t column = 0; column < matrix.width; ++column) {
        sum[column] = 0;
        for (size_t row = 0; row < count; ++row) {
            const uint8_t* products = matrix.products + 32 * factors[row];
            const uint8_t* low = matrix.halves + 2 * row * matrix.width + column;
            sum[column] ^= products[low[0]] ^ products[16 + low[matrix.width]];
        }
    }
}

} // namespace reference

byte_matrix::byte_matrix(const binary_field& field, size_t rows, size_t columns,
                         const std::function<uint8_t(size_t, size_t)>& entry, instruction_set set)
    : d_width(round_up(columns, 32)), d_products(256 * 32), d_halves(2 * rows * d_width),
      d_combine(SOFTFEC_KERNEL(set, combine_rows))
{
    for (size_t factor = 0; factor < 256; ++factor)
        for (size_t half = 0; half < 16; ++half) {
            d_products[32 * factor + half] = field.times(factor, half);
            d_products[32 * factor + 16 + half] = field.times(factor, half << 4);
        }
    for (size_t row = 0; row < rows; ++row)
        for (size_t column = 0; column < columns; ++column) {
            const uint8_t value = entry(row, column);
            d_halves[2 * row * d_width + column] = value & 15;
            d_halves[(2 * row + 1) * d_width + column] = value >> 4;
        }
}

} // namespace gr::softfec::algebraic
#endif
