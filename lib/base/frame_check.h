// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

// The CRC-32 of Ethernet and Wi-Fi, which ends a frame with its lowest byte first.

namespace gr::softfec {

constexpr size_t fcs_bytes = 4;
constexpr uint32_t crc_of_any_good_frame = 0x2144df1c;

uint32_t crc32_of(const uint8_t* bytes, size_t length);
void append_fcs(std::vector<uint8_t>& frame);

/// Whether the bytes are a frame, of one byte or more, followed by its check sequence.
bool fcs_holds(const uint8_t* frame, size_t length);

} // namespace gr::softfec
