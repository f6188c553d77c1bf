// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/signal_fields.h"
#include "phy/wlan/rx/packet_outcome.h"

#include <variant>

namespace gr::softfec::wlan {

/// What follows the short training field of an HT, VHT or HE packet.
struct announcement {
    packet_mode mode;
    field data;
    size_t symbols_after_training = 0; ///< of legacy length, and of no use to us
};

struct receiver_reach {
    int width;
    size_t antennas;
};

/// Or else why the packet is beyond this reach.
using announcement_or_drop = std::variant<announcement, packet_result>;

announcement_or_drop announced_by(const ht_signal& signal, receiver_reach reach);
announcement_or_drop announced_by(const vht_signal& signal, size_t legacy_length,
                                  receiver_reach reach);
announcement_or_drop announced_by(const he_signal& signal, size_t legacy_length,
                                  receiver_reach reach);

} // namespace gr::softfec::wlan
