// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/cellular/block_receiver.h"

#include "base/arithmetic.h"
#include "codes/shared/status.h"

namespace gr::softfec::cellular {
namespace {

class transport_decoder : public sized<decoder>
{
public:
    transport_decoder(const code_definition& code, const transport_chain& chain,
                      const options& settings)
        : sized(code), d_receiver(chain, chain.places_used(), settings)
    {
    }

    bool has_soft_output() const override { return true; }

    size_t preferred_batch() const override
    {
        return divide_up(d_receiver.decoder_of(0).preferred_batch(), d_receiver.blocks().size());
    }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        for (size_t first = 0; first < frames; first += preferred_batch())
            decode_batch(soft_bits + first * n(), std::min(preferred_batch(), frames - first),
                         output.from_frame(first, k(), n()));
    }

private:
    void decode_batch(const float* soft_bits, size_t frames, const decoder_output& output)
    {
        const transport_chain& chain = d_receiver.chain();
        const size_t length = d_receiver.checked_bits();
        d_checked.resize(frames * length);
        d_status.assign(frames, {0, true});
        size_t first_block = 0;
        for (const block_group& group : chain.groups) {
            decode_group(soft_bits, frames, first_block, group.count, output);
            first_block += group.count;
        }
        for (size_t frame = 0; frame < frames; ++frame) {
            const uint8_t* bits = &d_checked[frame * length];
            std::copy_n(bits, k(), output.bits + frame * k());
            if (d_status[frame].checks_hold && chain.blocks() > 1)
                d_status[frame].checks_hold = chain.payload_check->holds(bits, length);
            if (output.status)
                output.status[frame] = d_status[frame];
        }
    }

    /// The blocks of all frames go to their decoder together, as far as it gains by that.
    void decode_group(const float* soft_bits, size_t frames, size_t first_block, size_t blocks,
                      const decoder_output& output)
    {
        const size_t places = d_receiver.decoder_of(first_block).n();
        const size_t batch = d_receiver.decoder_of(first_block).preferred_batch();
        for (size_t first = 0; first < frames * blocks; first += batch) {
            const size_t count = std::min(batch, frames * blocks - first);
            d_buffers.assign(count * places, 0);
            for (size_t i = 0; i < count; ++i) {
                const float* next = soft_bits + (first + i) / blocks * n();
                for (const transmission& sent : d_receiver.chain().transmissions) {
                    d_receiver.combine(first_block + (first + i) % blocks, sent, next,
                                       &d_buffers[i * places]);
                    next += sent.n;
                }
            }
            d_receiver.decode(first_block, d_buffers.data(), count, output.soft_bits != nullptr,
                              output.soft_codeword != nullptr);
            for (size_t i = 0; i < count; ++i)
                take(i, (first + i) / blocks, first_block + (first + i) % blocks, output);
        }
    }

    void take(size_t result, size_t frame, size_t block, const decoder_output& output)
    {
        const decoder_output own = output.from_frame(frame, k(), n());
        d_status[frame] =
            worse_of(d_status[frame],
                     d_receiver.take(result, block, &d_checked[frame * d_receiver.checked_bits()],
                                     own.soft_bits));
        if (float* next = own.soft_codeword)
            for (const transmission& sent : d_receiver.chain().transmissions) {
                d_receiver.spread(result, block, sent, next);
                next += sent.n;
            }
    }

    block_receiver d_receiver;
    std::vector<float> d_buffers;
    std::vector<uint8_t> d_checked; ///< each payload and its CRC
    std::vector<decode_status> d_status;
};

} // namespace

std::unique_ptr<decoder> make_decoder(const code_definition& code, const transport_chain& chain,
                                      const options& settings)
{
    return std::make_unique<transport_decoder>(code, chain, settings);
}

} // namespace gr::softfec::cellular
