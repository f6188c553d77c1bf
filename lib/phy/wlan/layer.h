// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layer.h"

#include <gnuradio/softfec/wlan/receiver.h>

// The layer from typed settings, for the blocks that take those.

namespace gr::softfec::wlan {

std::unique_ptr<phy::receiver> layer_receiver(const receiver_settings& settings);
std::unique_ptr<phy::transmitter> layer_transmitter(const packet_mode& mode, bool append_fcs,
                                                    double sample_rate);

/// Rejects what the layer's receiver would.
SOFTFEC_API receiver_settings settings_from(const options& given);

/// What is not named stays as it is, unless a new format, guard interval or LTF size calls for its
/// usual companion. The result is not validated.
packet_mode with_options(const packet_mode& mode, const options& changes);

} // namespace gr::softfec::wlan
