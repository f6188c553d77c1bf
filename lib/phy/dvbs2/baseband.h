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

    /// Fills `data` and `is_transport_stream`, for a frame whose `sample` and `samples` are set.
    outcome read(const byte_string& bytes, frame& result);

    /// A frame may have been lost. It may be another stream's, so the next good frame must tell.
    void interrupt() { d_is_interrupted = true; }

    /// The input has ended, and what follows has nothing to do with it.
    void restart();

    /// Those that went out with the transport error bit, since their CRC-8 failed.
    uint64_t flagged_packets() const { return d_flagged; }

    /// Those between two good frames that did not go out. The number of frames in such a gap is
    /// taken from its duration.
    uint64_t lost_packets() const { return d_lost; }

private:
    /// A frame's share of a transport stream, in bytes.
    struct data_field {
        const uint8_t* data;
        size_t length;
        size_t packet_size;          ///< as it is sent
        std::optional<size_t> start; ///< of the first packet that begins here
        bool has_other_streams;
    };

    bool continues_in(const data_field& field) const;
    void count_gap_before(const data_field& field, const frame& now);
    void append(const data_field& field, const frame& now);
    void give_packets(bool counts_nulls, byte_string& out);

    std::optional<uint8_t> d_stream;
    byte_string d_pending;  ///< from the start of a packet on
    size_t d_size = 0;      ///< of that packet, as it is sent
    uint8_t d_last_crc = 0; ///< of the packet before it
    bool d_is_interrupted = false;
    // The stream's last frame, and its mean rate while nothing was lost.
    size_t d_last_length = 0;
    uint64_t d_last_sample = 0;
    double d_bytes_seen = 0;
    double d_samples_seen = 0;
    uint64_t d_flagged = 0;
    uint64_t d_lost = 0;
};

} // namespace gr::softfec::dvbs2
