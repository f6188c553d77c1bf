// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/field.h"

namespace gr::softfec::wlan {

/// For each convolutionally coded bit of a symbol, its place on the air: IEEE 802.11-2020,
/// 17.3.5.7 and 19.3.11.8.
std::vector<uint16_t> interleaver_of(const field& description);

} // namespace gr::softfec::wlan
