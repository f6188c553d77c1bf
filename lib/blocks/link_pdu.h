// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/frame_pdu.h"
#include "phy/link/burst.h"

namespace gr::softfec {

const pmt::pmt_t& bursts_port();

/// With the soft values if there are any, and otherwise with the symbols.
pmt::pmt_t burst_pdu_of(const link::burst& burst);
link::burst burst_of(const pmt::pmt_t& pdu);

} // namespace gr::softfec
