// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/dvbs2.h>

// Baseband frames, and the transport stream in them (EN 302 307-1, 5.1 and 5.2).

namespace gr::softfec::dvbs2 {

using byte_string = std::vector<uint8_t>;

constexpr size_t packet_bytes = 188;
constexpr uint8_t sync_byte = 0x47;
constexpr size_t baseband_header_bytes = 10;
constexpr uint16_t no_packet_start = 0xffff;

uint8_t crc8_of(const uint8_t* bytes, size_t count);

/// It is its own inverse.
void scramble(byte_string& frame);

/// Takes the packets out of unscrambled baseband frames, in which they run on regardless of the
/// ends.
class baseband_reader
{
public:
    enum class outcome { good, bad_header, other_stream };

    explicit baseband_reader(std::optional<uint8_t> stream) : d_stream(stream) {}

    /// Fills `data` and `is_transport_stream`.
    outcome read(const byte_string& bytes, frame& result);

    /// A frame was lost, so the packet that has begun will not go on.
    void interrupt() { d_pending.clear(); }

    /// Those that went out with the transport error bit, since their CRC-8 failed.
    uint64_t flagged_packets() const { return d_flagged; }

private:
    void give_packets(size_t size, bool counts_nulls, byte_string& out);

    std::optional<uint8_t> d_stream;
    byte_string d_pending; ///< from the start of a packet on
    size_t d_size = 0;     ///< of that packet, as it is sent
    uint64_t d_flagged = 0;
};

} // namespace gr::softfec::dvbs2
