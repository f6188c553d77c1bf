// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/byte_moves.h"

#include "simd/simd.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/byte_moves.cc"
#include <hwy/foreach_target.h>

#include "simd/transpose-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

void transpose(const int8_t* in, size_t in_pitch, size_t rows, size_t columns, int8_t* out,
               size_t out_pitch)
{
    constexpr size_t side = 16;
    if (rows < side || columns < side)
        return plain_transpose(in, in_pitch, rows, columns, out, out_pitch);
    // The last tiles overlap those before.
    for (size_t next_column = 0; next_column < columns; next_column += side)
        for (size_t next_row = 0; next_row < rows; next_row += side) {
            const size_t row = std::min(next_row, rows - side);
            const size_t column = std::min(next_column, columns - side);
            transpose_tile(hn::FixedTag<int8_t, side>(), in + row * in_pitch + column, in_pitch,
                           out + column * out_pitch + row, out_pitch);
        }
}

void permute(const int8_t* in, const row_source* sources, size_t rows, size_t pitch, size_t used,
             int8_t* out)
{
    constexpr size_t group = 32;
    constexpr hn::CappedTag<int8_t, group> tag;
    const auto last_of_half = Set(tag, 15);
    for (size_t first = 0; first < used; first += group)
        for (size_t row = 0; row < rows; ++row) {
            const int8_t* from = in + sources[row].row * pitch + first;
            const auto low = LoadDup128(tag, from);
            const auto high = LoadDup128(tag, from + group / 2);
            for (size_t part = 0; part < group; part += Lanes(tag)) {
                const auto lanes =
                    LoadU(tag, reinterpret_cast<const int8_t*>(&sources[row].lanes[part]));
                const auto within = And(lanes, last_of_half);
                StoreU(IfThenElse(Gt(lanes, last_of_half), TableLookupBytes(high, within),
                                  TableLookupBytes(low, within)),
                       tag, out + row * pitch + first + part);
            }
        }
}

} // namespace

byte_moves all_byte_moves()
{
    return {transpose, permute};
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec {
namespace reference {
namespace {

void permute(const int8_t* in, const row_source* sources, size_t rows, size_t pitch, size_t used,
             int8_t* out)
{
    for (size_t row = 0; row < rows; ++row)
        for (size_t lane = 0; lane < used; ++lane)
            out[row * pitch + lane] =
                in[sources[row].row * pitch + lane / 32 * 32 + sources[row].lanes[lane % 32]];
}

byte_moves all_byte_moves()
{
    return {plain_transpose<int8_t>, permute};
}

} // namespace
} // namespace reference

byte_moves byte_moves_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, all_byte_moves)();
}

} // namespace gr::softfec
#endif
