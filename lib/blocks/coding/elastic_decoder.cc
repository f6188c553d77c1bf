// SPDX-License-Identifier: GPL-3.0-or-later
// A FECAPI decoder for which a packet of any length is one frame, or the next part of a stream.

#include "base/bit_packing.h"
#include "blocks/coding/packet_layout.h"

#include <algorithm>
#include <vector>

namespace gr::softfec {
namespace {

class elastic_decoder : public wrapped_decoder
{
public:
    elastic_decoder(std::shared_ptr<decoder> coder, elastic_options options)
        : wrapped_decoder(options.host), d_packet(std::move(coder), options),
          d_received(d_packet.coded_bits())
    {
    }

    int get_output_size() override { return static_cast<int>(d_packet.items); }
    float get_iterations() override { return static_cast<float>(d_iterations); }

    int get_history() override
    {
        wrapped_decoder::get_history();
        return static_cast<int>(d_packet.sizes.sent_in(lookahead()));
    }

    int get_input_item_size() override { return takes_bytes() ? 1 : sizeof(float); }
    float get_shift() override { return takes_bytes() ? 128 : 0; }
    const char* get_input_conversion() override { return takes_bytes() ? "uchar" : "none"; }

private:
    /// The async block always has floats, and up to 3.10.5 it wraps those that overflow a byte.
    bool takes_bytes() const { return d_packet.options.as_gr_fec && !is_async(); }

    size_t lookahead() const
    {
        return d_packet.elastic.is_stream() && !gets_packets()
                   ? d_packet.elastic.endless()->lookahead()
                   : 0;
    }

    size_t input_size() const override { return d_too_short ? 1 : d_packet.coded_bits(); }

    double current_rate() const override
    {
        if (d_rate_of_packet != 0)
            return d_rate_of_packet;
        const auto [steps, sent] = d_packet.sizes.period();
        // The old packed block gives all whole bytes, of which the tail must not be one.
        const bool hides_a_step = is_async() && gnuradio_release() < first_to_subtract_tails &&
                                  sent == d_packet.sizes.outputs * steps &&
                                  d_packet.sizes.n_for(0) == 8 * d_packet.sizes.outputs;
        return rounded_up_ratio(steps, sent * d_packet.options.item_bits) *
               (hides_a_step ? 1 - 1e-9 : 1);
    }

    /// The message whose packet the block scales to this. With puncturing there may be two, and
    /// whole bytes are the likelier.
    size_t items_for(long scaled) const
    {
        if (const size_t frames =
                scaled * d_packet.sizes.outputs / d_packet.coded_bits(d_packet.usual_items);
            d_packet.options.as_gr_fec)
            for (const size_t items :
                 {frames * d_packet.usual_items, (frames + 1) * d_packet.usual_items})
                if (scaled_by_block(d_packet.coded_bits(items)) == scaled)
                    return items;
        size_t items = scaled + 1;
        while (items > 0 && scaled_by_block(d_packet.coded_bits(items, 1)) > scaled)
            --items;
        const size_t bytes = items / 8 * 8;
        const bool may_be_filled =
            is_async() && d_packet.sizes.tail == 0 && gnuradio_release() >= first_to_subtract_tails;
        if (d_packet.options.item_bits == 1 && bytes != 0 &&
            scaled_by_block(round_up(d_packet.coded_bits(bytes, 1), may_be_filled ? 8 : 1)) >=
                scaled)
            return bytes;
        return items;
    }

    bool resize(long scaled, long subtracted) override
    {
        d_too_short = false;
        d_rate_of_packet = 0;
        const bool keeps_tail = is_async() && subtracted < 0; // the packed block, up to 3.10.5
        d_packet.resize(scaled <= 0 ? 0 : items_for(scaled));
        if (scaled_by_block(d_packet.coded_bits()) > scaled)
            d_packet.frames = 1;
        if (keeps_tail && d_packet.frames == 1)
            d_packet.items = std::max(scaled, 0L) / 8 * 8;
        d_received = d_packet.coded_bits();
        if (keeps_tail) {
            d_received = std::min(d_received, least_soft_bits(scaled));
            if (d_packet.frames != 1 ||
                (d_packet.sizes.tail >= 8 && d_packet.sizes.period().numerator > 1))
                d_logger->warn("GNU Radio 3.10.5 may add zero bytes to this packed packet");
        }
        if (!is_async() || keeps_tail)
            return true;
        // With a fixed size, the block takes every soft bit for a frame that gives nothing.
        d_too_short = d_packet.items == 0;
        if (d_too_short)
            d_logger->error("a packet is too short to hold a message");
        // The block works out the length of its output again, from the rate.
        else if (static_cast<long>(d_packet.items) + subtracted != scaled)
            d_rate_of_packet =
                rate_that_turns(scaled, static_cast<long>(d_packet.items) + subtracted);
        return !d_too_short;
    }

    void decode(const void* input, uint8_t* output) override
    {
        d_rate_of_packet = 0;
        if (d_packet.items == 0)
            return;
        const bool packs = d_packet.options.item_bits != 1;
        d_bits.resize(packs ? d_packet.bits() : 0);
        uint8_t* bits = packs ? d_bits.data() : output;
        if (takes_bytes()) {
            decode_from(soft_bytes(static_cast<const uint8_t*>(input)), bits);
        } else if (const auto* floats = static_cast<const float*>(input);
                   d_received == d_packet.coded_bits()) {
            decode_from(floats, bits);
        } else {
            // A packed sender has cut off the end of the tail.
            d_completed.assign(floats, floats + d_received);
            d_completed.resize(d_packet.coded_bits());
            decode_from<const float*>(d_completed.data(), bits);
        }
        if (packs)
            pack_message(bits, d_bits.size(), output);
    }

    template <class SoftBits>
    void decode_from(SoftBits soft_bits, uint8_t* bits)
    {
        if (d_packet.elastic.is_stream())
            return d_packet.elastic.endless()->carry_on(soft_bits, d_packet.bits(), lookahead(),
                                                        bits);
        d_packet.elastic.set_length(d_packet.bits() / d_packet.frames);
        d_status.resize(d_packet.frames);
        if constexpr (std::is_same_v<SoftBits, soft_bytes>)
            d_packet.coder->decode_bytes(soft_bits, d_status.size(), {bits, d_status.data()});
        else
            d_packet.coder->decode(soft_bits, d_status.size(), {bits, d_status.data()});
        d_iterations = d_status.front().iterations;
    }

    packet_layout<decoder> d_packet;
    size_t d_received;
    double d_rate_of_packet = 0;
    bool d_too_short = false;
    int d_iterations = 1;
    std::vector<decode_status> d_status;
    std::vector<float> d_completed;
    std::vector<uint8_t> d_bits;
};

} // namespace

fec::generic_decoder::sptr to_elastic_fecapi(std::shared_ptr<decoder> coder,
                                             elastic_options options)
{
    return std::make_shared<elastic_decoder>(std::move(coder), options);
}

} // namespace gr::softfec
