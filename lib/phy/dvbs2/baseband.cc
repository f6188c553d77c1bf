// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/baseband.h"

#include <boost/crc.hpp>

#include <algorithm>
#include <array>
#include <cmath>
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
    append({data, length, size, has_start ? std::optional(start) : std::nullopt,
            (bytes[0] & single_stream) == 0},
           result);
    give_packets(counts_nulls, result.data);
    return outcome::good;
}

void baseband_reader::restart()
{
    d_pending.clear();
    d_last_length = 0;
    d_bytes_seen = d_samples_seen = 0;
}

/// After an interruption, the place of the next packet and the CRC at its start must both fit.
bool baseband_reader::continues_in(const data_field& field) const
{
    const size_t rest = field.start.value_or(field.length);
    const size_t joined = d_pending.size() + rest;
    if (d_last_length == 0 || field.packet_size != d_size ||
        (field.start ? joined != (d_pending.empty() ? 0 : d_size)
                     : d_pending.empty() || joined > d_size))
        return false;
    if (!d_is_interrupted)
        return true;
    if (!field.start || rest == field.length)
        return false;
    if (d_pending.empty())
        return field.data[0] == d_last_crc;
    // Alone on its carrier, the stream itself has lost the frame: a CRC of 8 bits could be luck.
    byte_string packet = d_pending;
    packet.insert(packet.end(), field.data, field.data + rest + 1);
    return field.has_other_streams && crc8_of(&packet[1], d_size) == 0;
}

void baseband_reader::count_gap_before(const data_field& field, const frame& now)
{
    double missing_frames = 0;
    if (d_is_interrupted) {
        const double rate = d_bytes_seen > 0
                                ? d_bytes_seen / d_samples_seen
                                : 1.0 * field.length / std::max<double>(now.samples, 1);
        const double frames =
            rate * static_cast<double>(now.sample - d_last_sample) / d_last_length;
        missing_frames = std::max(std::round(frames) - 1, 1.0);
    }
    const double bytes =
        d_pending.size() + missing_frames * d_last_length + field.start.value_or(field.length);
    d_lost += std::max<int64_t>(std::llround(bytes / d_size), d_pending.empty() ? 0 : 1);
}

void baseband_reader::append(const data_field& field, const frame& now)
{
    if (field.length == 0)
        return;
    const bool goes_on = continues_in(field);
    if (goes_on) {
        d_bytes_seen += d_last_length;
        d_samples_seen += static_cast<double>(now.sample - d_last_sample);
    } else {
        if (d_last_length > 0)
            count_gap_before(field, now);
        d_pending.clear();
    }
    d_pending.insert(d_pending.end(),
                     field.data + (goes_on ? 0 : field.start.value_or(field.length)),
                     field.data + field.length);
    d_size = field.packet_size;
    d_is_interrupted = false;
    d_last_length = field.length;
    d_last_sample = now.sample;
}

/// A packet's CRC stands in place of the next one's sync byte. The BCH code has vouched already, so
/// a packet at the very end of a frame does not wait for it.
void baseband_reader::give_packets(bool counts_nulls, byte_string& out)
{
    const size_t size = d_size;
    size_t first = 0;
    for (; !d_pending.empty() && first + size <= d_pending.size(); first += size) {
        const uint8_t* packet = &d_pending[first];
        for (size_t left = counts_nulls ? packet[size - 1] : 0; left > 0; --left) {
            constexpr std::array<uint8_t, 4> null_header{sync_byte, 0x1f, 0xff, 0x10};
            out.insert(out.end(), null_header.begin(), null_header.end());
            out.insert(out.end(), packet_bytes - null_header.size(), 0xff);
        }
        out.push_back(sync_byte);
        out.insert(out.end(), packet + 1, packet + packet_bytes);
        d_last_crc = crc8_of(packet + 1, size - 1);
        if (first + size < d_pending.size() && packet[size] != d_last_crc) {
            out[out.size() - packet_bytes + 1] |= 0x80;
            ++d_flagged;
        }
    }
    d_pending.erase(d_pending.begin(), d_pending.begin() + first);
}

} // namespace gr::softfec::dvbs2
