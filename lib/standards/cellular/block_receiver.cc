// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/cellular/block_receiver.h"

#include "codes/shared/soft_bits.h"

#include <cstring>

namespace gr::softfec::cellular {

block_receiver::block_receiver(const transport_chain& chain, const std::vector<size_t>& places,
                               const options& settings)
    : d_chain(chain)
{
    size_t first_bit = 0;
    for (size_t group = 0; group < places.size(); ++group) {
        const block_group& kind = chain.groups[group];
        d_decoders.push_back(kind.make_decoder(places[group], settings, chain.block_check()));
        for (size_t i = 0; i < kind.count; ++i, first_bit += kind.bits - chain.block_overhead())
            d_blocks.push_back({group, first_bit});
    }
}

void block_receiver::combine(size_t index, const transmission& sent, const float* soft_bits,
                             float* buffer)
{
    const size_t first = d_chain.first_sent(sent, index);
    const size_t total = d_chain.first_sent(sent, index + 1) - first;
    soft_bits += first;
    if (d_chain.interleaves) {
        d_selected.resize(total);
        deinterleave(soft_bits, total, sent.qm, d_selected.data());
        soft_bits = d_selected.data();
    }
    d_chain.groups[d_blocks[index].group].buffer.in_runs(
        sent.rv, total, [=](size_t item, size_t place, size_t count) {
            for (size_t i = 0; i < count; ++i)
                buffer[place + i] += limited(soft_bits[item + i], FLT_MAX);
        });
}

void block_receiver::decode(size_t index, const float* buffers, size_t count, bool soft_output,
                            bool soft_codeword)
{
    decoder& coder = *d_decoders[d_blocks[index].group];
    const size_t k = coder.k();
    d_bits.resize(count * k);
    d_soft_bits.resize(soft_output ? count * k : 0);
    d_soft_codewords.resize(soft_codeword ? count * coder.n() : 0);
    d_status.resize(count);
    coder.decode(buffers, count,
                 {d_bits.data(), d_status.data(), soft_output ? d_soft_bits.data() : nullptr,
                  soft_codeword ? d_soft_codewords.data() : nullptr});
    for (size_t result = 0; result < count; ++result) {
        // Zeros pass every CRC, so for them the decoder itself must vouch.
        const uint8_t* bits = &d_bits[result * k];
        if (std::memchr(bits, 1, k) != nullptr)
            d_status[result].checks_hold = d_chain.block_check().holds(bits, k);
    }
}

decode_status block_receiver::take(size_t result, size_t index, uint8_t* checked,
                                   float* soft_bits) const
{
    const size_t k = decoder_of(index).k();
    const size_t first = d_blocks[index].first_bit;
    const size_t count = k - d_chain.block_overhead();
    std::copy_n(&d_bits[result * k], count, checked + first);
    if (soft_bits && first < d_chain.payload)
        std::copy_n(&d_soft_bits[result * k], std::min(count, d_chain.payload - first),
                    soft_bits + first);
    return d_status[result];
}

void block_receiver::spread(size_t result, size_t index, const transmission& sent, float* soft_bits)
{
    const size_t first = d_chain.first_sent(sent, index);
    const size_t total = d_chain.first_sent(sent, index + 1) - first;
    const float* word = &d_soft_codewords[result * decoder_of(index).n()];
    d_selected.resize(total);
    d_chain.groups[d_blocks[index].group].buffer.in_runs(
        sent.rv, total, [&](size_t item, size_t place, size_t count) {
            std::copy_n(word + place, count, &d_selected[item]);
        });
    const size_t ways = d_chain.interleaves ? sent.qm : 1;
    for (size_t i = 0; i < total; ++i)
        soft_bits[first + i] = d_selected[i % ways * (total / ways) + i / ways];
}

} // namespace gr::softfec::cellular
