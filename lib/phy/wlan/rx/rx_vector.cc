// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/rx_vector.h"

#include "phy/wlan/format/packet_timing.h"

#include <array>

namespace gr::softfec::wlan {
namespace {

/// Sets the streams of `mode`, or says why they cannot be received.
std::optional<packet_result> take_streams(packet_mode& mode, unsigned space_time_streams, bool stbc,
                                          size_t antennas)
{
    if (stbc && space_time_streams != 2)
        return packet_result::unsupported_stbc;
    if (space_time_streams > max_streams)
        return packet_result::unsupported_streams;
    mode.stbc = stbc;
    mode.streams = stbc ? 1 : static_cast<int>(space_time_streams);
    if (static_cast<size_t>(mode.streams) > antennas)
        return packet_result::needs_second_antenna;
    return std::nullopt;
}

rx_vector_or_drop with_extent(packet_mode mode, legacy_duration duration, data_extent extent)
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
    return rx_vector{mode, *data, mode.format == packet_format::vht ? 1U : 0U};
}

} // namespace

rx_vector_or_drop rx_vector_of(const ht_signal& signal, receiver_reach reach)
{
    packet_mode mode = signal.mode;
    mode.bandwidth_mhz = signal.wide_channel ? 40 : 20;
    if (width_of(mode) > reach.width)
        return packet_result::unsupported_bandwidth;
    // Beyond 31, the streams differ in their modulation.
    if (const auto drop = take_streams(mode, mode.mcs / ht_rates + 1 + signal.space_time_streams,
                                       signal.space_time_streams != 0, reach.antennas))
        return *drop;
    if (signal.length == 0)
        return packet_result::no_data;
    constexpr std::array<size_t, 4> sounding_symbols{0, 1, 2, 4}; // IEEE 802.11-2020, 19.3.9.4.6
    return rx_vector{mode, data_field(mode, signal.length),
                     sounding_symbols.at(signal.extension_streams)};
}

rx_vector_or_drop rx_vector_of(const vht_signal& signal, size_t legacy_length, receiver_reach reach)
{
    if (signal.multi_user)
        return packet_result::unsupported_multi_user;
    if (width_of(signal.mode) > reach.width)
        return packet_result::unsupported_bandwidth;
    packet_mode mode = signal.mode;
    if (const auto drop = take_streams(mode, signal.streams, signal.stbc, reach.antennas))
        return *drop;
    return with_extent(mode, {legacy_length, signal.one_symbol_less && signal.mode.short_guard},
                       {0, 4, signal.ldpc_extra});
}

rx_vector_or_drop rx_vector_of(const he_signal& signal, size_t legacy_length, receiver_reach reach)
{
    if (signal.trigger_based)
        return packet_result::unsupported_multi_user;
    if (width_of(signal.mode) > reach.width)
        return packet_result::unsupported_bandwidth;
    if (signal.dcm)
        return packet_result::unsupported_dcm;
    packet_mode mode = signal.mode;
    if (const auto drop = take_streams(mode, signal.streams, signal.stbc, reach.antennas))
        return *drop;
    return with_extent(mode, {legacy_length, signal.one_symbol_less},
                       {0, signal.last_quarters, signal.ldpc_extra});
}

} // namespace gr::softfec::wlan
