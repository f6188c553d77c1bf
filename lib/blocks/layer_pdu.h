// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/frame_pdu.h"
#include "phy/layer.h"

// Between the frames and options of any physical layer, and PDUs.

namespace gr::softfec {

pmt::pmt_t pdu_of(const phy::frame& frame);

/// The same metadata, for a payload that is not bytes.
pmt::pmt_t metadata_of(const phy::frame& frame);

/// The entries that override options of the layer's transmitter.
options changes_in(const pdu_metadata& metadata, const phy::layer& layer);

} // namespace gr::softfec
