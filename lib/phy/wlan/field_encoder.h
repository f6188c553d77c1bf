// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/field.h"

namespace gr::softfec::wlan {

/// The coded bits of a field, in their order on the air. `bits` is the payload, followed for the
/// convolutional code by padding that fills the symbols; the tail replaces the first of that.
std::vector<uint8_t> encode_field(const field& description, const std::vector<uint8_t>& bits);

} // namespace gr::softfec::wlan
