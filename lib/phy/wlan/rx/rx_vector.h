// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/signal_fields.h"
#include "phy/wlan/rx/packet_outcome.h"

#include <variant>

namespace gr::softfec::wlan {

/// What the SIG fields of an HT, VHT or HE packet say of its data: the standard's RXVECTOR.
struct rx_vector {
    packet_mode mode;
    field data;
    size_t symbols_after_training = 0; ///< of legacy length, and of no use to us
};

struct receiver_reach {
    int width;
    size_t antennas;
};

/// That, or the reason why this receiver cannot decode the packet.
using rx_vector_or_drop = std::variant<rx_vector, packet_result>;

rx_vector_or_drop rx_vector_of(const ht_signal& signal, receiver_reach reach);
rx_vector_or_drop rx_vector_of(const vht_signal& signal, size_t legacy_length,
                               receiver_reach reach);
rx_vector_or_drop rx_vector_of(const he_signal& signal, size_t legacy_length, receiver_reach reach);

} // namespace gr::softfec::wlan
