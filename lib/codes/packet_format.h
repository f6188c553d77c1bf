// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/any_code.h>

#include <memory>
#include <optional>
#include <vector>

// Packets of bytes through any code; docs/packets.md defines the format.

namespace gr::softfec {

class packet_format
{
public:
    static constexpr uint8_t version = 1;
    static constexpr size_t max_bytes = 65535;

    explicit packet_format(const any_code& code);

    /// Rejects a packet that is too long.
    std::vector<uint8_t> encode(const uint8_t* packet, size_t length);

    struct decoded {
        std::vector<uint8_t> packet;
        decode_status status;
    };

    /// Rejects soft bits that hold no good packet. A few more may follow a packet's own.
    decoded decode(decoder& coder, const float* soft_bits, size_t count);

private:
    size_t coded_bits(size_t length) const;
    size_t longest_within(size_t count) const;
    std::optional<size_t> announced_length(decoder& coder, const float* soft_bits,
                                           size_t count) const;
    decoded message_of(decoder& coder, const float* soft_bits, size_t length) const;

    std::unique_ptr<encoder> d_encoder;
    size_t d_k;
    size_t d_n;
    /// For each code bit: how long a message must be for that bit not to be a known zero.
    std::vector<uint32_t> d_needed_from;
    /// By the length of a message: how many bits of its codeword are sent.
    std::vector<uint32_t> d_sent;
};

} // namespace gr::softfec
