// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/frame_check.h"

namespace gr::softfec::wlan {

/// The CRC-8 of the signal fields from HT on, and of A-MPDU delimiters. In both `bits` and the
/// result, the lowest bit is the first on the air. IEEE 802.11-2020, 19.3.9.4.4.
uint8_t header_crc(uint64_t bits, size_t count);

} // namespace gr::softfec::wlan
