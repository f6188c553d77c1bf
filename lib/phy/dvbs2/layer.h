// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layer.h"

#include <gnuradio/softfec/dvbs2.h>

// The layer from typed settings, for the blocks that take those.

namespace gr::softfec::dvbs2 {

std::unique_ptr<phy::receiver> layer_receiver(const signal& link, std::optional<uint8_t> stream);
std::unique_ptr<phy::transmitter> layer_transmitter(const signal& link, const mode& first,
                                                    double roll_off);

} // namespace gr::softfec::dvbs2
