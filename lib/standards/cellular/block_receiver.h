// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/cellular/transport_chain.h"

namespace gr::softfec::cellular {

/// The steps of receiving a transport block, for the plain decoder and for HARQ.
class block_receiver
{
public:
    struct block {
        size_t group;
        size_t first_bit; ///< in the payload and its CRC
    };

    /// Each group's buffers have so many places.
    block_receiver(const transport_chain& chain, const std::vector<size_t>& places,
                   const options& settings);

    const transport_chain& chain() const { return d_chain; }
    const std::vector<block>& blocks() const { return d_blocks; }
    const decoder& decoder_of(size_t index) const { return *d_decoders[d_blocks[index].group]; }
    size_t checked_bits() const { return d_chain.payload + d_chain.payload_check->size(); }

    /// Adds a block's share of a transmission to its buffer.
    void combine(size_t index, const transmission& sent, const float* soft_bits, float* buffer);

    /// Decodes buffers of that block's group. `checks_hold` then means a block's CRC.
    void decode(size_t index, const float* buffers, size_t count, bool soft_output,
                bool soft_codeword = false);

    /// Moves one of those results to its place in the payload; `soft_bits` may be null.
    decode_status take(size_t result, size_t index, uint8_t* checked, float* soft_bits) const;

    /// The opposite of `combine`: a result's soft codeword, as its share of a transmission.
    void spread(size_t result, size_t index, const transmission& sent, float* soft_bits);

private:
    transport_chain d_chain;
    std::vector<std::unique_ptr<decoder>> d_decoders; ///< by group
    std::vector<block> d_blocks;
    std::vector<float> d_selected;
    std::vector<uint8_t> d_bits;
    std::vector<float> d_soft_bits;
    std::vector<float> d_soft_codewords;
    std::vector<decode_status> d_status;
};

} // namespace gr::softfec::cellular
