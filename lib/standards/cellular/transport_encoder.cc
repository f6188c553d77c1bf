// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/cellular/transport_chain.h"

#include "base/bit_packing.h"

#include <algorithm>

namespace gr::softfec::cellular {
namespace {

class transport_encoder : public sized<encoder>
{
public:
    transport_encoder(const code_definition& code, const transport_chain& chain)
        : sized(code), d_chain(chain), d_checked(k() + chain.payload_check->size())
    {
        const std::vector<size_t> used = chain.places_used();
        for (size_t group = 0; group < used.size(); ++group)
            d_encoders.push_back(chain.groups[group].make_encoder(used[group]));
    }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (; frames > 0; --frames, messages += k(), codewords += n()) {
            copy_lowest_bits(messages, k(), d_checked.data());
            d_chain.payload_check->append(d_checked.data(), k());
            const uint8_t* next = d_checked.data();
            size_t block = 0;
            for (size_t group = 0; group < d_encoders.size(); ++group)
                for (size_t left = d_chain.groups[group].count; left > 0; --left) {
                    next = encode_block(*d_encoders[group], next);
                    send(d_chain.groups[group].buffer, block++, codewords);
                }
        }
    }

private:
    /// Returns where the next block starts.
    const uint8_t* encode_block(encoder& coder, const uint8_t* bits)
    {
        const size_t count = coder.k() - d_chain.block_overhead();
        d_block.resize(coder.k());
        std::copy_n(bits, count, d_block.data());
        if (count < coder.k())
            crc24b().append(d_block.data(), count);
        d_buffer.resize(coder.n());
        coder.encode(d_block.data(), 1, d_buffer.data());
        return bits + count;
    }

    void send(const circular_buffer& buffer, size_t block, uint8_t* out)
    {
        for (const transmission& sent : d_chain.transmissions) {
            const size_t first = d_chain.first_sent(sent, block);
            d_selected.resize(d_chain.first_sent(sent, block + 1) - first);
            const uint8_t* selected = d_selected.data();
            buffer.in_runs(sent.rv, d_selected.size(),
                           [&](size_t item, size_t place, size_t count) {
                               if (count == d_selected.size())
                                   selected = &d_buffer[place];
                               else
                                   std::copy_n(&d_buffer[place], count, &d_selected[item]);
                           });
            interleave(selected, d_selected.size(), d_chain.interleaves ? sent.qm : 1, out + first);
            out += sent.n;
        }
    }

    transport_chain d_chain;
    std::vector<std::unique_ptr<encoder>> d_encoders; ///< by group
    std::vector<uint8_t> d_checked;                   ///< the payload and its CRC
    std::vector<uint8_t> d_block;
    std::vector<uint8_t> d_buffer;
    std::vector<uint8_t> d_selected;
};

} // namespace

std::unique_ptr<encoder> make_encoder(const code_definition& code, const transport_chain& chain)
{
    return std::make_unique<transport_encoder>(code, chain);
}

} // namespace gr::softfec::cellular
