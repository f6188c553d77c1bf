// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/dsss/format.h"

namespace gr::softfec::wlan::dsss {

/// A packet at 20 MS/s, with unit mean power.
sample_vector modulate(const byte_string& psdu, const packet_mode& mode);

} // namespace gr::softfec::wlan::dsss
