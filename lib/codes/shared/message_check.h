// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <functional>

namespace gr::softfec {

/// Whether k decoded bits pass a check of their own, such as a CRC.
using message_check = std::function<bool(const uint8_t* bits)>;

} // namespace gr::softfec
