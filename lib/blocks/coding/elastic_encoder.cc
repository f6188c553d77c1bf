// SPDX-License-Identifier: GPL-3.0-or-later
// A FECAPI encoder for which a packet of any length is one frame, or the next part of a stream.

#include "base/bit_packing.h"
#include "blocks/coding/packet_layout.h"

#include <algorithm>
#include <mutex>
#include <vector>

namespace gr::softfec {
namespace {

class elastic_encoder : public wrapped_encoder
{
public:
    elastic_encoder(std::shared_ptr<encoder> coder, elastic_options options)
        : wrapped_encoder(options.host), d_packet(std::move(coder), options)
    {
    }

    int get_input_size() override { return static_cast<int>(d_packet.items); }

    /// Where the stock decoder would lose a byte to a cut, the last byte is filled.
    int get_output_size() override
    {
        const size_t exact = d_packet.coded_bits();
        const auto [steps, sent] = d_packet.sizes.period();
        const bool fills = is_packed_async() && !d_packet.options.as_gr_fec &&
                           (gnuradio_release() >= first_to_subtract_tails ||
                            exact / 8 * 8 * steps < d_packet.bits() * sent);
        return static_cast<int>(round_up(exact, fills ? 8 : 1));
    }

    void generic_work(work_input<fec::generic_encoder> input, void* output) override
    {
        // GNU Radio's examples give one object to two blocks.
        const std::lock_guard lock(d_mutex);
        const size_t bits = d_packet.bits();
        const size_t size = get_output_size();
        const size_t exact = d_packet.coded_bits();
        if (bits == 0)
            return;
        // A longer tail is the filling that the decoder will expect.
        const size_t zeros = size > exact && d_packet.sizes.tail != 0 ? 8 : 0;
        const auto* in = static_cast<const uint8_t*>(input);
        d_message.assign(bits + zeros, 0);
        if (d_packet.options.item_bits == 1)
            std::copy_n(in, bits, d_message.begin());
        else
            unpack_message(in, bits / 8, d_message.data());

        d_packet.elastic.set_length(d_message.size() / d_packet.frames);
        d_word.assign(std::max(size, d_packet.frames * d_packet.coder->n()), 0);
        if (d_packet.elastic.is_stream())
            d_packet.elastic.carry_on(d_message.data(), bits, d_word.data());
        else
            d_packet.coder->encode(d_message.data(), d_packet.frames, d_word.data());
        std::copy_n(d_word.begin(), size, static_cast<uint8_t*>(output));
    }

private:
    double true_rate() const override
    {
        const auto [steps, sent] = d_packet.sizes.period();
        return rounded_up_ratio(sent * d_packet.options.item_bits, steps);
    }

    /// For a byte, this must also cover its share of a packet of many short frames.
    size_t output_for(size_t items) const override
    {
        return std::max(d_packet.coded_bits(items, 1),
                        items * divide_up(d_packet.coded_bits(), d_packet.items));
    }

    void resize(size_t items) override
    {
        const std::lock_guard lock(d_mutex);
        d_packet.resize(items);
    }

    packet_layout<encoder> d_packet;
    std::mutex d_mutex;
    std::vector<uint8_t> d_message;
    std::vector<uint8_t> d_word;
};

} // namespace

fec::generic_encoder::sptr to_elastic_fecapi(std::shared_ptr<encoder> coder,
                                             elastic_options options)
{
    return std::make_shared<elastic_encoder>(std::move(coder), options);
}

} // namespace gr::softfec
