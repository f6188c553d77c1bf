// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/flow/frame_pdu.h"

#include "base/reject.h"

#include <unordered_map>

namespace gr::softfec {
namespace {

/// Keys are literals, so their addresses save a search of GNU Radio's table under its lock.
const pmt::pmt_t& interned(const char* key)
{
    thread_local std::unordered_map<const char*, pmt::pmt_t> known;
    pmt::pmt_t& symbol = known[key];
    if (!symbol)
        symbol = pmt::mp(key);
    return symbol;
}

} // namespace

const pmt::pmt_t& frames_port()
{
    static const pmt::pmt_t port = pmt::mp("frames");
    return port;
}

pmt::pmt_t put_before(const pdu_entries& entries, pmt::pmt_t metadata)
{
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry)
        metadata = pmt::acons(interned(entry->first), entry->second, metadata);
    return metadata;
}

pmt::pmt_t make_pdu(const pdu_entries& entries, const pmt::pmt_t& data)
{
    return pmt::cons(put_before(entries, pmt::make_dict()), data);
}

std::vector<uint8_t> bytes_of(const pmt::pmt_t& pdu)
{
    if (!pmt::is_pdu(pdu) || !pmt::is_u8vector(pmt::cdr(pdu)))
        reject("the message is not a PDU of bytes");
    return pmt::u8vector_elements(pmt::cdr(pdu));
}

pdu_metadata::pdu_metadata(const pmt::pmt_t& pdu)
{
    if (!pmt::is_pdu(pdu))
        reject("the message is not a PDU");
    d_entries.reserve(16);
    for (auto rest = pmt::car(pdu); pmt::is_pair(rest); rest = pmt::cdr(rest)) {
        const pmt::pmt_t entry = pmt::car(rest);
        d_entries.emplace_back(pmt::car(entry), pmt::cdr(entry));
    }
}

pmt::pmt_t pdu_metadata::operator[](const char* key) const
{
    const pmt::pmt_t& wanted = interned(key);
    for (const auto& [name, value] : d_entries)
        if (name == wanted)
            return value;
    return nullptr;
}

} // namespace gr::softfec
