// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace gr::softfec {

inline void copy_lowest_bits(const uint8_t* bytes, size_t count, uint8_t* bits)
{
    for (size_t i = 0; i < count; ++i)
        bits[i] = bytes[i] & 1;
}

/// Eight bytes of 0 or 1 become one, with the first in its lowest bit.
inline void pack_bits(const uint8_t* bits, size_t byte_count, uint8_t* bytes)
{
    for (size_t i = 0; i < byte_count; ++i) {
        uint64_t eight = 0;
        std::memcpy(&eight, bits + 8 * i, sizeof eight);
        bytes[i] = eight * 0x0102040810204080 >> 56;
    }
}

/// The reverse.
inline void unpack_bits(const uint8_t* bytes, size_t byte_count, uint8_t* bits)
{
    for (size_t i = 0; i < byte_count; ++i) {
        const uint64_t eight =
            __builtin_bswap64(uint64_t{bytes[i]} * 0x8040201008040201 >> 7 & 0x0101010101010101);
        std::memcpy(bits + 8 * i, &eight, sizeof eight);
    }
}

/// As users pack them: the first bit in the highest place. Zeros fill the last byte.
inline void pack_message(const uint8_t* bits, size_t bit_count, uint8_t* bytes)
{
    const auto packed = [](const uint8_t* first, size_t count) {
        uint64_t eight = 0;
        std::memcpy(&eight, first, count);
        return static_cast<uint8_t>(eight * 0x8040201008040201 >> 56);
    };
    for (size_t i = 0; i < bit_count / 8; ++i)
        bytes[i] = packed(bits + 8 * i, 8);
    if (bit_count % 8 != 0)
        bytes[bit_count / 8] = packed(bits + bit_count / 8 * 8, bit_count % 8);
}

/// The reverse.
inline void unpack_message(const uint8_t* bytes, size_t byte_count, uint8_t* bits)
{
    for (size_t i = 0; i < byte_count; ++i) {
        const uint64_t eight = uint64_t{bytes[i]} * 0x8040201008040201 >> 7 & 0x0101010101010101;
        std::memcpy(bits + 8 * i, &eight, sizeof eight);
    }
}

} // namespace gr::softfec
