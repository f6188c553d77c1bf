// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layer.h"

#include <gnuradio/softfec/ccsds.h>

// The layer from typed settings, for the blocks that take those.

namespace gr::softfec::ccsds {

std::unique_ptr<phy::receiver> layer_receiver(const settings& link);
std::unique_ptr<phy::transmitter> layer_transmitter(const settings& link);

} // namespace gr::softfec::ccsds
