// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace gr::softfec {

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
    for (size_t i = 0; i < 8 * byte_count; ++i)
        bits[i] = bytes[i / 8] >> i % 8 & 1;
}

} // namespace gr::softfec
