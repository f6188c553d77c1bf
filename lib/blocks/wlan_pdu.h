// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/frame_pdu.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <optional>

namespace gr::softfec {

/// Empty if the PDU does not come from the Wi-Fi receiver. The channel estimate is left out.
std::optional<wlan::frame> wlan_frame_of(const pmt::pmt_t& pdu);

} // namespace gr::softfec
