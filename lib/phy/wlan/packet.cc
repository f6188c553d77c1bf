// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/packet.h>

#include "base/names.h"
#include "base/reject.h"
#include "phy/wlan/field.h"

namespace gr::softfec::wlan {
namespace {

constexpr std::array<named<packet_format>, 4> format_names{{{"legacy", packet_format::legacy},
                                                            {"ht", packet_format::ht},
                                                            {"vht", packet_format::vht},
                                                            {"he", packet_format::he}}};
constexpr std::array<named<channel_coding>, 2> coding_names{
    {{"bcc", channel_coding::bcc}, {"ldpc", channel_coding::ldpc}}};

struct format_reach {
    int highest_mcs;
    int widest_mhz;
};

constexpr std::array<format_reach, 4> reaches{{{7, 20}, {7, 40}, {9, 80}, {11, 80}}};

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
    return std::nullopt;
}

} // namespace

std::optional<std::string> fault_of(const packet_mode& mode)
{
    const auto [highest_mcs, widest_mhz] = reaches.at(static_cast<size_t>(mode.format));
    const int mhz = mode.bandwidth_mhz;
    if (mode.mcs < 0 || mode.mcs > highest_mcs)
        return "the MCS must be from 0 to " + std::to_string(highest_mcs) + " in the " +
               to_string(mode.format) + " format, not " + std::to_string(mode.mcs);
    if ((mhz != 20 && mhz != 40 && mhz != 80) || mhz > widest_mhz)
        return "the " + to_string(mode.format) + " format has no bandwidth of " +
               std::to_string(mhz) + " MHz";
    if (mode.format == packet_format::legacy &&
        (mode.coding != channel_coding::bcc || mode.short_guard || mode.aggregated))
        return "legacy packets have no LDPC, short guard interval or aggregation; use the ht "
               "format";
    if (mode.format == packet_format::vht && mode.mcs == 9 && mhz == 20)
        return "with one stream, VHT has no MCS 9 at 20 MHz";
    return mode.format == packet_format::he ? fault_of_he(mode) : std::nullopt;
}

void validate(const packet_mode& mode)
{
    if (const auto fault = fault_of(mode))
        reject(*fault);
}

int guard_ns(const packet_mode& mode)
{
    return mode.format == packet_format::he ? mode.he.guard_ns : mode.short_guard ? 400 : 800;
}

double megabits_per_second(const packet_mode& mode)
{
    validate(mode);
    const field data = empty_data_field(mode);
    return static_cast<double>(data.data_bits_per_symbol()) * sample_rate / 1e6 /
           data.symbol_ticks();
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
