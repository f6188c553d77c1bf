// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/packet.h>

#include "base/names.h"
#include "base/reject.h"
#include "phy/wlan/dsss/format.h"
#include "phy/wlan/format/field.h"

namespace gr::softfec::wlan {
namespace {

constexpr std::array<named<packet_format>, 5> format_names{{{"legacy", packet_format::legacy},
                                                            {"ht", packet_format::ht},
                                                            {"vht", packet_format::vht},
                                                            {"he", packet_format::he},
                                                            {"dsss", packet_format::dsss}}};
constexpr std::array<named<channel_coding>, 4> coding_names{{{"bcc", channel_coding::bcc},
                                                             {"ldpc", channel_coding::ldpc},
                                                             {"barker", channel_coding::barker},
                                                             {"cck", channel_coding::cck}}};

struct format_reach {
    int highest_mcs;
    int widest_mhz;
};

constexpr std::array<format_reach, 5> reaches{{{7, 20}, {7, 40}, {9, 80}, {11, 80}, {3, 20}}};

std::optional<std::string> fault_of_he(const packet_mode& mode)
{
    const auto [guard, ltf, extension] = mode.he;
    if (mode.short_guard)
        return "HE has no short guard interval; choose 0.8, 1.6 or 3.2 us";
    if (mode.coding == channel_coding::bcc && (mode.bandwidth_mhz > 20 || mode.mcs > 9))
        return "HE needs LDPC above 20 MHz, and above MCS 9";
    if (!(guard == 800 && (ltf == 1 || ltf == 2 || ltf == 4)) && !(guard == 1600 && ltf == 2) &&
        !(guard == 3200 && ltf == 4))
        return "HE has a guard interval of 0.8 us with an LTF size of 1, 2 or 4, of 1.6 us with 2, "
               "and of 3.2 us with 4";
    if (extension < 0 || extension > 16 || extension % 4 != 0)
        return "the packet extension is 0, 4, 8, 12 or 16 us, not " + std::to_string(extension);
    if (mode.midamble_period != 0 && mode.midamble_period != 10 && mode.midamble_period != 20)
        return "midambles come after 10 or 20 symbols, not " + std::to_string(mode.midamble_period);
    return std::nullopt;
}

std::optional<std::string> fault_of_dsss(const packet_mode& mode)
{
    if (mode.bandwidth_mhz != 20 || mode.short_guard || mode.aggregated ||
        mode.coding != dsss::coding_of(mode.mcs))
        return "802.11b packets have no choice of bandwidth, coding, guard interval or aggregation";
    if (mode.short_preamble && mode.mcs == 0)
        return "at 1 Mb/s, the preamble is always long";
    return std::nullopt;
}

std::optional<std::string> fault_of_streams(const packet_mode& mode)
{
    if (mode.streams < 1 || mode.streams > max_streams)
        return "the streams must be 1 or 2, not " + std::to_string(mode.streams);
    if (mode.stbc && mode.streams > 1)
        return "STBC with two streams would take more than two antennas";
    if (space_time_streams(mode) > 1 &&
        (mode.format == packet_format::legacy || mode.format == packet_format::dsss))
        return "two streams and STBC need the ht, vht or he format";
    if (mode.format == packet_format::he && mode.stbc && mode.he.ltf_size == 4 &&
        mode.he.guard_ns == 800)
        return "HE cannot announce STBC with the 4x LTF and a guard interval of 0.8 us";
    return std::nullopt;
}

std::optional<std::string> fault_of_mcs(const packet_mode& mode)
{
    const bool ht = mode.format == packet_format::ht;
    const int lowest = ht ? ht_rates * (mode.streams - 1) : 0;
    const int highest = lowest + reaches.at(static_cast<size_t>(mode.format)).highest_mcs;
    if (mode.mcs < lowest || mode.mcs > highest)
        return "the MCS must be from " + std::to_string(lowest) + " to " + std::to_string(highest) +
               " in the " + to_string(mode.format) + " format, not " + std::to_string(mode.mcs) +
               (ht && mode.mcs / ht_rates == 1 ? ", which has two streams" : "");
    if (mode.format == packet_format::vht && mode.mcs == 9 && mode.bandwidth_mhz <= 20)
        return "with one or two streams, VHT has no MCS 9 at 20 MHz";
    return std::nullopt;
}

} // namespace

std::optional<std::string> fault_of(const packet_mode& mode)
{
    if (auto fault = fault_of_streams(mode))
        return fault;
    if (auto fault = fault_of_mcs(mode))
        return fault;
    const int mhz = mode.bandwidth_mhz;
    if (!is_bandwidth(mhz) || mhz > reaches.at(static_cast<size_t>(mode.format)).widest_mhz)
        return "the " + to_string(mode.format) + " format has no bandwidth of " +
               std::to_string(mhz) + " MHz";
    if (mode.midamble_period != 0 && mode.format != packet_format::he)
        return "only HE packets have midambles";
    if (mode.format == packet_format::dsss)
        return fault_of_dsss(mode);
    if (mode.short_preamble ||
        (mode.coding != channel_coding::bcc && mode.coding != channel_coding::ldpc))
        return "the short preamble, Barker and CCK belong to the dsss format";
    if (mode.format == packet_format::legacy &&
        (mode.coding != channel_coding::bcc || mode.short_guard || mode.aggregated))
        return "legacy packets have no LDPC, short guard interval or aggregation; use the ht "
               "format";
    return mode.format == packet_format::he ? fault_of_he(mode) : std::nullopt;
}

void validate(const packet_mode& mode)
{
    if (const auto fault = fault_of(mode))
        reject(*fault);
}

int guard_ns(const packet_mode& mode)
{
    return mode.format == packet_format::dsss ? 0 : guard_ticks(mode) * tick_ns(mode);
}

double megabits_per_second(const packet_mode& mode)
{
    validate(mode);
    if (mode.format == packet_format::dsss)
        return dsss::rates_100_kbps.at(mode.mcs) / 10.0;
    const field data = empty_data_field(mode);
    return static_cast<double>(data.data_bits_per_symbol()) * 1e3 /
           (data.symbol_ticks() * tick_ns(mode));
}

packet_format parse_packet_format(const std::string& name)
{
    return value_named("packet format", name, format_names);
}

channel_coding parse_channel_coding(const std::string& name)
{
    return value_named("coding", name, coding_names);
}

std::string to_string(packet_format format)
{
    return name_of(format, format_names);
}

std::string to_string(channel_coding coding)
{
    return name_of(coding, coding_names);
}

} // namespace gr::softfec::wlan
