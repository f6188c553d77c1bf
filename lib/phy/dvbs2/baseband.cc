// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/baseband.h"

#include <boost/crc.hpp>

#include <algorithm>
#include <array>
#include <functional>

namespace gr::softfec::dvbs2 {
namespace {

constexpr size_t longest_baseband_frame = 8100;

// In the first byte of a header.
constexpr uint8_t transport_stream = 0xc0;
constexpr uint8_t single_stream = 0x20;
constexpr uint8_t has_clock_field = 0x08;
constexpr uint8_t deletes_nulls = 0x04;

byte_string scrambling_bytes()
{
    byte_string bytes(longest_baseband_frame);
    unsigned cells = 0b100101010000000; // cell 15 is the lowest
    for (size_t i = 0; i < 8 * bytes.size(); ++i) {
        const unsigned bit = (cells ^ cells >> 1) & 1;
        cells = cells >> 1 | bit << 14;
        bytes[i / 8] |= bit << (7 - i % 8);
    }
    return bytes;
}

} // namespace

uint8_t crc8_of(const uint8_t* bytes, size_t count)
{
    return boost::crc<8, 0xd5, 0, 0, false, false>(bytes, count);
}

void scramble(byte_string& frame)
{
    static const byte_string flips = scrambling_bytes();
    std::transform(frame.begin(), frame.end(), flips.begin(), frame.begin(), std::bit_xor<>());
}

baseband_reader::outcome baseband_reader::read(const byte_string& bytes, frame& result)
{
    const auto field = [&](size_t place) -> size_t { return bytes[place] << 8 | bytes[place + 1]; };
    if (bytes.size() < baseband_header_bytes || crc8_of(bytes.data(), baseband_header_bytes) != 0 ||
        field(4) > 8 * (bytes.size() - baseband_header_bytes)) {
        interrupt();
        return outcome::bad_header;
    }
    if ((bytes[0] & single_stream) == 0 &&
        bytes[1] != (d_stream ? *d_stream : d_stream.emplace(bytes[1])))
        return outcome::other_stream;
    const uint8_t* data = bytes.data() + baseband_header_bytes;
    result.is_transport_stream = (bytes[0] & transport_stream) == transport_stream;
    if (!result.is_transport_stream) {
        result.data.assign(bytes.data(), data + (field(4) + 7) / 8);
        return outcome::good;
    }

    const size_t size = field(2) / 8;
    const size_t length = field(4) / 8;
    const bool has_start = field(7) != no_packet_start && length > 0;
    const size_t start = has_start ? field(7) / 8 : length;
    const bool counts_nulls = (bytes[0] & deletes_nulls) != 0;
    const size_t clock_bytes = size - packet_bytes - (counts_nulls ? 1 : 0);
    if ((field(2) | field(4) | (has_start ? field(7) : 0)) % 8 != 0 || start > length ||
        ((bytes[0] & has_clock_field) != 0 ? clock_bytes != 2 && clock_bytes != 3
                                           : clock_bytes != 0)) {
        interrupt();
        return outcome::bad_header;
    }
    const size_t joined = d_pending.size() + start;
    const bool goes_on =
        !d_pending.empty() && size == d_size && (has_start ? joined == size : joined <= size);
    if (!goes_on)
        interrupt();
    d_size = size;
    d_pending.insert(d_pending.end(), data + (goes_on ? 0 : start), data + length);
    give_packets(size, counts_nulls, result.data);
    return outcome::good;
}

/// A packet's CRC stands in place of the next one's sync byte. The BCH code has vouched already, so
/// a packet at the very end of a frame does not wait for it.
void baseband_reader::give_packets(size_t size, bool counts_nulls, byte_string& out)
{
    size_t first = 0;
    for (; first + size <= d_pending.size(); first += size) {
        const uint8_t* packet = &d_pending[first];
        for (size_t left = counts_nulls ? packet[size - 1] : 0; left > 0; --left) {
            constexpr std::array<uint8_t, 4> null_header{sync_byte, 0x1f, 0xff, 0x10};
            out.insert(out.end(), null_header.begin(), null_header.end());
            out.insert(out.end(), packet_bytes - null_header.size(), 0xff);
        }
        out.push_back(sync_byte);
        out.insert(out.end(), packet + 1, packet + packet_bytes);
        if (first + size < d_pending.size() && crc8_of(packet + 1, size) != 0) {
            out[out.size() - packet_bytes + 1] |= 0x80;
            ++d_flagged;
        }
    }
    d_pending.erase(d_pending.begin(), d_pending.begin() + first);
}

} // namespace gr::softfec::dvbs2
