// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/receiver.h>

#include <pmt/pmt.h>

#include <optional>

// Wi-Fi frames as PDUs. The readers throw for a message or an entry of the wrong type.

namespace gr::softfec {

const pmt::pmt_t& frames_port();

pmt::pmt_t to_pdu(const wlan::frame& frame);

wlan::byte_string bytes_of(const pmt::pmt_t& pdu);

/// `mode`, with whatever the metadata overrides.
wlan::packet_mode mode_of(const pmt::pmt_t& pdu, wlan::packet_mode mode);

/// Empty if the PDU does not come from the receiver. The channel estimate is left out.
std::optional<wlan::frame> frame_of(const pmt::pmt_t& pdu);

} // namespace gr::softfec
