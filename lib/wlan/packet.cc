// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/packet.h>

#include "common/names.h"
#include "common/reject.h"
#include "wlan/field.h"

namespace gr::softfec::wlan {
namespace {

constexpr std::array<named<packet_format>, 2> format_names{
    {{"legacy", packet_format::legacy}, {"ht", packet_format::ht}}};
constexpr std::array<named<channel_coding>, 2> coding_names{
    {{"bcc", channel_coding::bcc}, {"ldpc", channel_coding::ldpc}}};

} // namespace

void validate(const packet_mode& mode)
{
    require_range("the MCS", mode.mcs, 0, 7);
    if (mode.format == packet_format::legacy &&
        (mode.coding != channel_coding::bcc || mode.short_guard || mode.aggregated))
        reject(
            "legacy packets have no LDPC, short guard interval or aggregation; use the ht format");
}

double megabits_per_second(const packet_mode& mode)
{
    validate(mode);
    const field data = data_field(mode, 1);
    return static_cast<double>(data.data_bits_per_symbol()) * sample_rate / 1e6 /
           static_cast<double>(data.symbol_samples());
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
