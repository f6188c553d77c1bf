// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/field.h"

namespace gr::softfec::wlan {

/// For each convolutionally coded bit of a symbol, its place on the air.
std::vector<uint16_t> interleaver_of(const field& description);

} // namespace gr::softfec::wlan
