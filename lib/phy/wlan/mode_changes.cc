// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/mode_changes.h"

#include "base/reject.h"

namespace gr::softfec::wlan {
namespace {

void change_format(packet_mode& mode, packet_format format)
{
    if (format == mode.format)
        return;
    mode.format = format;
    if (format == packet_format::he || format == packet_format::legacy) {
        mode.coding = format == packet_format::he ? channel_coding::ldpc : channel_coding::bcc;
        mode.short_guard = mode.aggregated = false;
    }
}

void change_he(he_options& he, const mode_changes& changes, std::optional<int> guard_ns)
{
    if (guard_ns && *guard_ns != he.guard_ns)
        he = {*guard_ns, *guard_ns == 1600 ? 2 : 4, he.extension_us};
    if (!guard_ns && changes.ltf_size.value_or(he.ltf_size) != he.ltf_size)
        he.guard_ns = changes.ltf_size == 4 ? 3200 : 800;
    he.ltf_size = changes.ltf_size.value_or(he.ltf_size);
    he.extension_us = changes.extension_us.value_or(he.extension_us);
}

} // namespace

packet_mode changed(packet_mode mode, const mode_changes& changes)
{
    if (changes.format)
        change_format(mode, parse_packet_format(*changes.format));
    if (changes.coding)
        mode.coding = parse_channel_coding(*changes.coding);
    mode.mcs = changes.mcs.value_or(mode.mcs);
    mode.bandwidth_mhz = changes.bandwidth_mhz.value_or(mode.bandwidth_mhz);
    mode.short_guard = changes.short_guard.value_or(mode.short_guard);
    mode.aggregated = changes.aggregated.value_or(mode.aggregated) ||
                      mode.format == packet_format::vht || mode.format == packet_format::he;

    std::optional<int> guard;
    if (changes.guard_us) {
        require_range("the guard interval in us", *changes.guard_us, 0.4, 3.2);
        guard = static_cast<int>(std::lround(1e3 * *changes.guard_us));
    }
    if (mode.format == packet_format::he) {
        change_he(mode.he, changes, guard);
        return mode;
    }
    if (changes.ltf_size || changes.extension_us.value_or(0) != 0)
        reject("only HE packets have an LTF size or an extension");
    if (guard) {
        mode.short_guard = guard == 400 || changes.short_guard.value_or(false);
        if (guard != guard_ns(mode))
            reject("the guard interval must be 0.8 us, or 0.4 us for the short one");
    }
    return mode;
}

} // namespace gr::softfec::wlan
