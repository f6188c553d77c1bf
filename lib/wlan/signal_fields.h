// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/packet.h>

#include <optional>

// The contents of the signal fields, as integers whose lowest bit is the first on the air.

namespace gr::softfec::wlan {

struct legacy_signal {
    int mcs = 0;
    size_t length = 0;

    uint64_t pack() const;
    /// Empty if the parity or the rate is wrong.
    static std::optional<legacy_signal> unpack(uint64_t bits);
};

struct ht_signal {
    packet_mode mode;
    size_t length = 0;
    bool wide_channel = false;
    unsigned space_time_streams = 0; ///< beyond the spatial streams
    unsigned extension_streams = 0;

    uint64_t pack() const;
    /// Empty if the CRC is wrong.
    static std::optional<ht_signal> unpack(uint64_t bits);
};

} // namespace gr::softfec::wlan
