// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/rx/packet_cursor.h"

namespace gr::softfec::wlan {

/// Narrow interference, as a legacy preamble shows it: on the tones that the short training field
/// leaves empty, and in the difference of the two long symbols.
struct interference {
    std::vector<float> trust; ///< by antenna and legacy tone: the usual noise over that there
    double frequency_error;   ///< that it caused, in radians a tick
};

/// The cursor stands after the preamble. Empty if the noise is about even.
std::optional<interference> find_interference(packet_cursor& cursor);

} // namespace gr::softfec::wlan
