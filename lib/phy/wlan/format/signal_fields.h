// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/field.h"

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

/// VHT-SIG-A.
struct vht_signal {
    packet_mode mode;
    bool one_symbol_less = false;
    bool ldpc_extra = false;
    unsigned streams = 1; ///< space-time streams
    bool stbc = false;
    bool multi_user = false;

    uint64_t pack() const;
    /// Empty if the CRC is wrong.
    static std::optional<vht_signal> unpack(uint64_t bits);
};

/// A receiver for one user needs nothing from it.
struct vht_signal_b {
    int width;
    size_t bytes; ///< before the padding

    /// A bit in each byte, with the repetitions and tails.
    std::vector<uint8_t> bits() const;
    /// The SERVICE field, which holds its CRC.
    uint16_t service() const;
};

/// HE-SIG-A of a packet for one user.
struct he_signal {
    packet_mode mode;
    bool one_symbol_less = false;
    bool ldpc_extra = false;
    size_t last_quarters = 4;
    unsigned streams = 1; ///< space-time streams
    bool stbc = false;
    bool dcm = false;
    bool trigger_based = false; ///< the other entries then mean nothing

    uint64_t pack() const;
    /// Empty if the CRC is wrong.
    static std::optional<he_signal> unpack(uint64_t bits);
};

} // namespace gr::softfec::wlan
