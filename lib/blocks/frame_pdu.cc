// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/frame_pdu.h"

#include "common/reject.h"

namespace gr::softfec {
namespace {

struct metadata_keys {
    pmt::pmt_t sample = pmt::mp("sample");
    pmt::pmt_t format = pmt::mp("format");
    pmt::pmt_t mcs = pmt::mp("mcs");
    pmt::pmt_t coding = pmt::mp("coding");
    pmt::pmt_t short_guard = pmt::mp("short_guard");
    pmt::pmt_t aggregated = pmt::mp("aggregated");
    pmt::pmt_t snr_db = pmt::mp("snr_db");
    pmt::pmt_t cfo_hz = pmt::mp("cfo_hz");
    pmt::pmt_t channel = pmt::mp("channel");
};

const metadata_keys& keys()
{
    static const metadata_keys interned;
    return interned;
}

/// Null if there is no such entry.
pmt::pmt_t entry(const pmt::pmt_t& pdu, const pmt::pmt_t& key)
{
    return pmt::dict_ref(pmt::car(pdu), key, nullptr);
}

} // namespace

const pmt::pmt_t& frames_port()
{
    static const pmt::pmt_t port = pmt::mp("frames");
    return port;
}

pmt::pmt_t to_pdu(const wlan::frame& frame)
{
    // Entries are added at the front, so the last here is the first in the dictionary.
    pmt::pmt_t metadata = pmt::make_dict();
    const auto add = [&](const pmt::pmt_t& key, const pmt::pmt_t& value) {
        metadata = pmt::acons(key, value, metadata);
    };
    add(keys().channel, pmt::init_c32vector(frame.channel.size(), frame.channel));
    add(keys().cfo_hz, pmt::from_double(frame.cfo_hz));
    add(keys().snr_db, pmt::from_double(frame.snr_db));
    add(keys().aggregated, pmt::from_bool(frame.mode.aggregated));
    add(keys().short_guard, pmt::from_bool(frame.mode.short_guard));
    add(keys().coding, pmt::mp(to_string(frame.mode.coding)));
    add(keys().mcs, pmt::from_long(frame.mode.mcs));
    add(keys().format, pmt::mp(to_string(frame.mode.format)));
    add(keys().sample, pmt::from_uint64(frame.sample));
    return pmt::cons(metadata, pmt::init_u8vector(frame.bytes.size(), frame.bytes));
}

wlan::byte_string bytes_of(const pmt::pmt_t& pdu)
{
    if (!pmt::is_pdu(pdu) || !pmt::is_u8vector(pmt::cdr(pdu)))
        reject("the message is not a PDU of bytes");
    return pmt::u8vector_elements(pmt::cdr(pdu));
}

wlan::packet_mode mode_of(const pmt::pmt_t& pdu, wlan::packet_mode mode)
{
    if (const auto format = entry(pdu, keys().format))
        mode.format = wlan::parse_packet_format(pmt::symbol_to_string(format));
    if (const auto mcs = entry(pdu, keys().mcs))
        mode.mcs = static_cast<int>(pmt::to_long(mcs));
    if (const auto coding = entry(pdu, keys().coding))
        mode.coding = wlan::parse_channel_coding(pmt::symbol_to_string(coding));
    if (const auto short_guard = entry(pdu, keys().short_guard))
        mode.short_guard = pmt::to_bool(short_guard);
    if (const auto aggregated = entry(pdu, keys().aggregated))
        mode.aggregated = pmt::to_bool(aggregated);
    return mode;
}

std::optional<wlan::frame> frame_of(const pmt::pmt_t& pdu)
{
    wlan::frame frame;
    frame.bytes = bytes_of(pdu);
    const auto sample = entry(pdu, keys().sample);
    const auto snr_db = entry(pdu, keys().snr_db);
    if (!sample || !snr_db || !entry(pdu, keys().mcs))
        return std::nullopt;
    frame.mode = mode_of(pdu, {});
    frame.sample = pmt::to_uint64(sample);
    frame.snr_db = pmt::to_float(snr_db);
    return frame;
}

} // namespace gr::softfec
