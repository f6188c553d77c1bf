// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/mode_changes.h"

#include "base/reject.h"
#include "phy/wlan/dsss/format.h"
#include "phy/wlan/format/field.h"

namespace gr::softfec::wlan {
namespace {

void change_format(packet_mode& mode, packet_format format)
{
    if (format == mode.format)
        return;
    const bool is_early = format == packet_format::legacy || format == packet_format::dsss;
    if (is_early || format == packet_format::he || mode.format == packet_format::dsss) {
        mode.coding = format == packet_format::he ? channel_coding::ldpc : channel_coding::bcc;
        mode.short_guard = mode.aggregated = false;
    }
    if (is_early) {
        mode.streams = 1;
        mode.stbc = false;
    }
    if (mode.format == packet_format::ht)
        mode.mcs %= ht_rates;
    mode.midamble_period = 0;
    mode.short_preamble = false;
    mode.format = format;
}

/// An MCS of HT tells its streams. Where the two are at odds, the streams count.
void change_streams(packet_mode& mode, const mode_changes& changes)
{
    mode.streams = changes.streams.value_or(mode.streams);
    if (mode.format == packet_format::ht && changes.mcs && !changes.streams)
        mode.streams = mode.mcs / ht_rates == 1 ? 2 : 1;
    if (mode.format == packet_format::ht && mode.mcs >= 0 && mode.mcs < ht_rates &&
        mode.streams == 2)
        mode.mcs += ht_rates;
    mode.stbc = changes.stbc.value_or(mode.stbc && mode.streams == 1);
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
    mode.mcs = changes.mcs.value_or(mode.mcs);
    if (mode.format == packet_format::dsss)
        mode.coding = dsss::coding_of(mode.mcs);
    if (changes.coding)
        mode.coding = parse_channel_coding(*changes.coding);
    change_streams(mode, changes);
    mode.midamble_period = changes.midamble_period.value_or(mode.midamble_period);
    mode.short_preamble = changes.short_preamble.value_or(mode.short_preamble);
    mode.bandwidth_mhz = changes.bandwidth_mhz.value_or(mode.bandwidth_mhz);
    mode.short_guard = changes.short_guard.value_or(mode.short_guard);
    mode.aggregated = changes.aggregated.value_or(mode.aggregated) ||
                      mode.format == packet_format::vht || mode.format == packet_format::he;

    std::optional<int> guard;
    if (changes.guard_us) {
        const double slowness = tick_ns(mode) / 50.0;
        require_range("the guard interval in us", *changes.guard_us, 0.4 * slowness,
                      3.2 * slowness);
        guard = static_cast<int>(std::lround(1e3 * *changes.guard_us / slowness));
    }
    if (mode.format == packet_format::he) {
        change_he(mode.he, changes, guard);
        return mode;
    }
    if (changes.ltf_size || changes.extension_us.value_or(0) != 0)
        reject("only HE packets have an LTF size or an extension");
    if (guard) {
        mode.short_guard = guard == 400 || changes.short_guard.value_or(false);
        if (guard != 50 * guard_ticks(mode))
            reject("the guard interval must be 0.8 us, or 0.4 us for the short one");
    }
    return mode;
}

} // namespace gr::softfec::wlan
