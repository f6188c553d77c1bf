// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/packet.h>

namespace gr::softfec::wlan {

/// The parts of a mode that a user names, in Python or in a PDU's metadata.
struct mode_changes {
    std::optional<std::string> format{};
    std::optional<int> mcs{};
    std::optional<std::string> coding{};
    std::optional<bool> short_guard{};
    std::optional<bool> aggregated{};
    std::optional<int> bandwidth_mhz{};
    std::optional<double> guard_us{};
    std::optional<int> ltf_size{};
    std::optional<int> extension_us{};
    std::optional<int> streams{};
    std::optional<bool> stbc{};
    std::optional<int> midamble_period{};
    std::optional<bool> short_preamble{};
};

/// What is not named stays as it is, unless a new format, guard interval or LTF size calls for its
/// usual companion. The result is not validated.
SOFTFEC_API packet_mode changed(packet_mode mode, const mode_changes& changes);

} // namespace gr::softfec::wlan
