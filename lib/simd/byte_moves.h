// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace gr::softfec {

/// Where a row of bytes comes from: a row, and for each of 32 lanes, a lane of that.
struct row_source {
    std::array<uint8_t, 32> lanes;
    uint32_t row;
};

struct byte_moves {
    /// out[c out_pitch + r] = in[r in_pitch + c]
    void (*transpose)(const int8_t* in, size_t in_pitch, size_t rows, size_t columns, int8_t* out,
                      size_t out_pitch);

    /// Each group of 32 bytes in a row is permuted alike, for the first `used` bytes at least.
    void (*permute)(const int8_t* in, const row_source* sources, size_t rows, size_t pitch,
                    size_t used, int8_t* out);
};

byte_moves byte_moves_for(instruction_set set);

template <class Value>
void plain_transpose(const Value* in, size_t in_pitch, size_t rows, size_t columns, Value* out,
                     size_t out_pitch)
{
    for (size_t row = 0; row < rows; ++row)
        for (size_t column = 0; column < columns; ++column)
            out[column * out_pitch + row] = in[row * in_pitch + column];
}

} // namespace gr::softfec
