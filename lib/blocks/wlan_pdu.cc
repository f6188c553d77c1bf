// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/wlan_pdu.h"

#include "base/reject.h"
#include "blocks/capture_tags.h"
#include "phy/wlan/format/mode_changes.h"

#include <tuple>

namespace gr::softfec {
namespace {

int small_number(const pmt::pmt_t& value)
{
    require_range("a part of the mode", pmt::to_long(value), 0, 1000);
    return static_cast<int>(pmt::to_long(value));
}

template <class Value, class Reader>
void read_entry(const pmt::pmt_t& entry, std::optional<Value>& value, const Reader& read)
{
    if (entry)
        value = read(entry);
}

pmt::pmt_t entries_of_mode(const wlan::frame& frame)
{
    const wlan::packet_mode& mode = frame.mode;
    pdu_entries entries{
        {"format", pmt::mp(to_string(mode.format))},
        {"mcs", pmt::from_long(mode.mcs)},
        {"coding", pmt::mp(to_string(mode.coding))},
        {"bandwidth", pmt::from_long(mode.bandwidth_mhz)},
        {"rate_mbps", pmt::from_double(std::round(100 * megabits_per_second(mode)) / 100)}};
    if (mode.format == wlan::packet_format::dsss)
        entries.emplace_back("short_preamble", pmt::from_bool(mode.short_preamble));
    else
        entries.insert(entries.end(), {{"guard_us", pmt::from_double(guard_ns(mode) / 1e3)},
                                       {"short_guard", pmt::from_bool(mode.short_guard)},
                                       {"aggregated", pmt::from_bool(mode.aggregated)},
                                       {"streams", pmt::from_long(mode.streams)},
                                       {"stbc", pmt::from_bool(mode.stbc)},
                                       {"subcarriers", pmt::init_s16vector(frame.subcarriers.size(),
                                                                           frame.subcarriers)}});
    if (mode.format == wlan::packet_format::he)
        entries.insert(entries.end(), {{"ltf", pmt::from_long(mode.he.ltf_size)},
                                       {"extension_us", pmt::from_long(mode.he.extension_us)},
                                       {"midambles", pmt::from_long(mode.midamble_period)}});
    return put_before(entries, pmt::make_dict());
}

/// Making an entry costs four allocations, so frames of one mode share those that describe it.
const pmt::pmt_t& shared_entries(const wlan::frame& frame)
{
    constexpr size_t most_kept = 256;
    const wlan::packet_mode& mode = frame.mode;
    const auto key = std::make_tuple(mode.format, mode.mcs, mode.coding, mode.short_guard,
                                     mode.aggregated, mode.bandwidth_mhz, mode.he.guard_ns,
                                     mode.he.ltf_size, mode.he.extension_us, mode.streams,
                                     mode.stbc, mode.midamble_period, mode.short_preamble);
    thread_local std::map<std::decay_t<decltype(key)>, pmt::pmt_t> known;
    if (known.size() > most_kept)
        known.clear();
    pmt::pmt_t& entries = known[key];
    if (!entries)
        entries = entries_of_mode(frame);
    return entries;
}

} // namespace

pmt::pmt_t wlan_pdu_of(const wlan::frame& frame)
{
    pdu_entries entries{{"sample", pmt::from_uint64(frame.sample)},
                        {"samples", pmt::from_uint64(frame.samples)},
                        {"sample_rate", pmt::from_double(frame.input_rate)},
                        {"snr_db", pmt::from_double(frame.snr_db)},
                        {"cfo_hz", pmt::from_double(frame.cfo_hz)}};
    if (frame.mode.format != wlan::packet_format::dsss)
        entries.emplace_back("channel", pmt::init_c32vector(frame.channel.size(), frame.channel));
    if (frame.offset_hz != 0)
        entries.emplace_back("offset_hz", pmt::from_double(frame.offset_hz));
    if (frame.fcs_ok)
        entries.emplace_back("fcs_ok", pmt::from_bool(*frame.fcs_ok));
    return pmt::cons(put_before(entries, shared_entries(frame)),
                     pmt::init_u8vector(frame.bytes.size(), frame.bytes));
}

wlan::packet_mode mode_of(const pdu_metadata& metadata, wlan::packet_mode mode)
{
    wlan::mode_changes changes;
    read_entry(metadata["format"], changes.format, pmt::symbol_to_string);
    read_entry(metadata["mcs"], changes.mcs, small_number);
    read_entry(metadata["coding"], changes.coding, pmt::symbol_to_string);
    read_entry(metadata["short_guard"], changes.short_guard, pmt::to_bool);
    read_entry(metadata["aggregated"], changes.aggregated, pmt::to_bool);
    read_entry(metadata["bandwidth"], changes.bandwidth_mhz, small_number);
    read_entry(metadata["guard_us"], changes.guard_us, pmt::to_double);
    read_entry(metadata["ltf"], changes.ltf_size, small_number);
    read_entry(metadata["extension_us"], changes.extension_us, small_number);
    read_entry(metadata["streams"], changes.streams, small_number);
    read_entry(metadata["stbc"], changes.stbc, pmt::to_bool);
    read_entry(metadata["midambles"], changes.midamble_period, small_number);
    read_entry(metadata["short_preamble"], changes.short_preamble, pmt::to_bool);
    return changed(mode, changes);
}

std::optional<wlan::frame> wlan_frame_of(const pmt::pmt_t& pdu)
{
    wlan::frame frame;
    frame.bytes = bytes_of(pdu);
    const pdu_metadata metadata(pdu);
    const auto sample = metadata["sample"];
    const auto snr_db = metadata["snr_db"];
    if (!sample || !snr_db || !metadata["mcs"] || metadata["modulation"])
        return std::nullopt;
    frame.mode = mode_of(metadata, {});
    frame.sample = pmt::to_uint64(sample);
    frame.snr_db = pmt::to_float(snr_db);
    frame.time_ns = nanoseconds_of(metadata["rx_time"]);
    frame.frequency_hz = hertz_of(metadata["rx_freq"]).value_or(0);
    frame.offset_hz = hertz_of(metadata["offset_hz"]).value_or(0);
    read_entry(metadata["fcs_ok"], frame.fcs_ok, pmt::to_bool);
    if (const auto rate = metadata["sample_rate"])
        require_positive("the sample rate", frame.input_rate = pmt::to_double(rate));
    return frame;
}

} // namespace gr::softfec
