// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/field.h"

// Every later format poses as a legacy packet at 6 Mb/s whose length covers its own. VHT and HE
// have no other length, so their receivers work back from that one. See IEEE 802.11-2020,
// 19.3.9.3.5 and 21.3.8.2.4, and 802.11ax-2021, 27.3.11.5.

namespace gr::softfec::wlan {

struct legacy_duration {
    size_t length; ///< in L-SIG
    /// Rounding up to legacy symbols made room for one more of the packet's own.
    bool one_symbol_less;
};

/// The ticks from the end of L-SIG to the data.
size_t header_ticks(const packet_mode& mode);

/// From the start of a packet to its data.
int64_t preamble_ns(const packet_mode& mode);

legacy_duration duration_of(const packet_mode& mode, const field& data);

struct data_span {
    size_t symbols;
    int extension_us;
};

/// Empty if the duration is shorter than the header.
std::optional<data_span> span_of(const packet_mode& mode, legacy_duration duration);

} // namespace gr::softfec::wlan
