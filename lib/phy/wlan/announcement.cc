// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/announcement.h"

#include "phy/wlan/packet_timing.h"

#include <array>

namespace gr::softfec::wlan {
namespace {

announcement_or_drop with_extent(packet_mode mode, legacy_duration duration, data_extent extent)
{
    const auto span = fault_of(mode) ? std::nullopt : span_of(mode, duration);
    if (!span)
        return packet_result::bad_header;
    extent.symbols = span->symbols;
    const auto data = data_field(mode, extent);
    if (!data)
        return packet_result::no_data;
    if (mode.format == packet_format::he)
        mode.he.extension_us = span->extension_us;
    return announcement{mode, *data, mode.format == packet_format::vht ? 1U : 0U};
}

} // namespace

announcement_or_drop announced_by(const ht_signal& signal, int channel_width)
{
    packet_mode mode = signal.mode;
    mode.bandwidth_mhz = signal.wide_channel ? 40 : 20;
    if (width_of(mode) > channel_width)
        return packet_result::unsupported_bandwidth;
    if (mode.mcs > 7)
        return packet_result::unsupported_streams;
    if (signal.space_time_streams != 0)
        return packet_result::unsupported_stbc;
    if (signal.length == 0)
        return packet_result::no_data;
    constexpr std::array<size_t, 4> sounding_symbols{0, 1, 2, 4}; // IEEE 802.11-2020, 19.3.9.4.6
    return announcement{mode, data_field(mode, signal.length),
                        sounding_symbols.at(signal.extension_streams)};
}

announcement_or_drop announced_by(const vht_signal& signal, size_t legacy_length, int channel_width)
{
    if (signal.multi_user)
        return packet_result::unsupported_multi_user;
    if (width_of(signal.mode) > channel_width)
        return packet_result::unsupported_bandwidth;
    if (signal.stbc)
        return packet_result::unsupported_stbc;
    if (signal.streams > 1)
        return packet_result::unsupported_streams;
    return with_extent(signal.mode,
                       {legacy_length, signal.one_symbol_less && signal.mode.short_guard},
                       {0, 4, signal.ldpc_extra});
}

announcement_or_drop announced_by(const he_signal& signal, size_t legacy_length, int channel_width)
{
    if (signal.trigger_based)
        return packet_result::unsupported_multi_user;
    if (width_of(signal.mode) > channel_width)
        return packet_result::unsupported_bandwidth;
    if (signal.stbc)
        return packet_result::unsupported_stbc;
    if (signal.dcm)
        return packet_result::unsupported_dcm;
    if (signal.midambles)
        return packet_result::unsupported_format;
    if (signal.streams > 1)
        return packet_result::unsupported_streams;
    return with_extent(signal.mode, {legacy_length, signal.one_symbol_less},
                       {0, signal.last_quarters, signal.ldpc_extra});
}

} // namespace gr::softfec::wlan
