// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gr::softfec::wlan {

/// Samples a second, in a 20 MHz channel.
constexpr double sample_rate = 20e6;

using byte_string = std::vector<uint8_t>;

enum class packet_format {
    legacy, ///< 802.11a/g
    ht,     ///< 802.11n, mixed format
    vht,    ///< 802.11ac
    he,     ///< 802.11ax, single user
};

enum class channel_coding { bcc, ldpc };

struct he_options {
    int guard_ns = 3200; ///< 800, 1600 or 3200
    /// 1, 2 or 4. Above 20 MHz, 1 and 2 are sent with signs of our own, which only this receiver
    /// takes.
    int ltf_size = 4;
    int extension_us = 0; ///< 0, 4, 8, 12 or 16
};

/// How a packet carries its data.
struct packet_mode {
    packet_format format = packet_format::ht;
    int mcs = 0; ///< for legacy packets, 0 to 7 are 6, 9, 12, 18, 24, 36, 48 and 54 Mb/s
    channel_coding coding = channel_coding::bcc;
    bool short_guard = false;
    bool aggregated = false; ///< the data is an A-MPDU, as those of VHT and HE always are
    int bandwidth_mhz = 20;
    he_options he{};
};

/// Why the standard lacks a mode; empty if it has it.
SOFTFEC_API std::optional<std::string> fault_of(const packet_mode& mode);

/// Throws std::invalid_argument for a mode that the standard lacks.
SOFTFEC_API void validate(const packet_mode& mode);

SOFTFEC_API int guard_ns(const packet_mode& mode);
SOFTFEC_API double megabits_per_second(const packet_mode& mode);

/// The frame with its four-byte check sequence appended.
SOFTFEC_API byte_string with_fcs(byte_string frame);

SOFTFEC_API packet_format parse_packet_format(const std::string& name);
SOFTFEC_API channel_coding parse_channel_coding(const std::string& name);
SOFTFEC_API std::string to_string(packet_format format);
SOFTFEC_API std::string to_string(channel_coding coding);

} // namespace gr::softfec::wlan
