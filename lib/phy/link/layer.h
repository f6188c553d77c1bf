// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layer.h"

#include <gnuradio/softfec/link/receiver.h>

// The layer from typed settings, for the blocks that take those.

namespace gr::softfec::link {

std::unique_ptr<phy::receiver> layer_receiver(const receiver_settings& settings);
std::unique_ptr<phy::transmitter> layer_transmitter(std::vector<code> codes, modulation scheme,
                                                    double samples_per_symbol,
                                                    bool interleaves = false);

/// The fields that a frame shares with the burst that it comes from.
phy::field_list fields_of(const reception& measured, modulation scheme);
phy::frame layer_frame(frame typed);

} // namespace gr::softfec::link
