// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>

namespace gr::softfec::wlan {

constexpr size_t fcs_bytes = 4;

/// Whether the bytes are a frame followed by its check sequence.
bool fcs_holds(const uint8_t* frame, size_t length);

/// The CRC-8 of HT-SIG and of A-MPDU delimiters. In both `bits` and the result, the lowest bit is
/// the first on the air.
uint8_t header_crc(uint64_t bits, size_t count);

} // namespace gr::softfec::wlan
