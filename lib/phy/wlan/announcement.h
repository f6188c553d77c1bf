// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/signal_fields.h"

#include <variant>

namespace gr::softfec::wlan {

enum class packet_result {
    decoded,
    bad_header,
    bad_fcs,
    truncated,
    no_data,
    unsupported_format,
    unsupported_streams,
    unsupported_bandwidth,
    unsupported_stbc,
    unsupported_multi_user,
    unsupported_dcm,
    incomplete, ///< not known yet: more samples are needed
};

/// What follows the short training field of an HT, VHT or HE packet.
struct announcement {
    packet_mode mode;
    field data;
    size_t symbols_after_training = 0; ///< of legacy length, and of no use to us
};

/// Or else why the packet cannot be decoded in a channel of this width.
using announcement_or_drop = std::variant<announcement, packet_result>;

announcement_or_drop announced_by(const ht_signal& signal, int channel_width);
announcement_or_drop announced_by(const vht_signal& signal, size_t legacy_length,
                                  int channel_width);
announcement_or_drop announced_by(const he_signal& signal, size_t legacy_length, int channel_width);

} // namespace gr::softfec::wlan
