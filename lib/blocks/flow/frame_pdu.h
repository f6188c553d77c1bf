// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/io_signature.h>
#include <pmt/pmt.h>

#include <cstdint>
#include <utility>
#include <vector>

// Frames as PDUs. The readers throw std::logic_error for a message or an entry of the wrong type.

namespace gr::softfec {

inline io_signature::sptr no_streams()
{
    return io_signature::make(0, 0, 0);
}

const pmt::pmt_t& frames_port();

using pdu_entries = std::vector<std::pair<const char*, pmt::pmt_t>>;

/// The entries keep their order.
pmt::pmt_t make_pdu(const pdu_entries& entries, const pmt::pmt_t& data);
pmt::pmt_t put_before(const pdu_entries& entries, pmt::pmt_t metadata);

std::vector<uint8_t> bytes_of(const pmt::pmt_t& pdu);

/// A PDU's dictionary, walked once: every step through a PMT list costs several dynamic casts.
class pdu_metadata
{
public:
    explicit pdu_metadata(const pmt::pmt_t& pdu);

    /// Null if there is no such entry.
    pmt::pmt_t operator[](const char* key) const;

    /// Keys and values, in their order.
    const auto& entries() const { return d_entries; }

private:
    std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> d_entries;
};

} // namespace gr::softfec
