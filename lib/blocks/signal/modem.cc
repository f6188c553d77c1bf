// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/modem.h>

#include "base/arithmetic.h"
#include "base/reject.h"
#include "blocks/flow/end_of_stream.h"
#include "blocks/flow/steady_input.h"
#include "blocks/flow/stream_tags.h"

#include <array>
#include <atomic>
#include <utility>

namespace gr::softfec {
namespace {

template <class Mapper>
class qam_mapper_bc_impl : public qam_mapper_bc
{
public:
    qam_mapper_bc_impl(Mapper mapper, size_t bits, const std::string& length_key)
        : gr::block("qam_mapper", io_signature::make(1, 1, 1),
                    io_signature::make(1, 1, sizeof(gr_complex))),
          d_mapper(std::move(mapper)), d_bits(bits), d_length_key(length_key_of(length_key))
    {
        set_relative_rate(1, d_bits);
        // A stock tagged-stream block after this one waits for a whole packet.
        set_min_output_buffer(0, 1 << 17);
        set_tag_propagation_policy(TPP_DONT);
    }

    bool start() override
    {
        d_required = 1;
        if (!d_input.start())
            d_packet_end = 0;
        return true;
    }

    bool stop() override
    {
        d_input.stop();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = upstream_is_done(*this) ? 1 : d_required;
    }

    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        d_input.open(input_items[0], ninput_items[0], d_tags);
        const auto* in = reinterpret_cast<const uint8_t*>(d_input.items());
        auto* out = static_cast<gr_complex*>(output_items[0]);
        const uint64_t first = d_input.first();
        const size_t offered = std::min<size_t>(d_input.size(), noutput_items * d_bits);
        const size_t count = bits_to_map(
            first, offered, offered == d_input.size() && input_ends_after(*this, ninput_items[0]));

        size_t symbols = count / d_bits;
        d_mapper.map(in, symbols, out);
        if (count % d_bits != 0) {
            std::array<uint8_t, bits_per_symbol(modulation::qam4096)> padded{};
            std::copy(in + symbols * d_bits, in + count, padded.begin());
            d_mapper.map(padded.data(), 1, out + symbols++);
        }
        for (const tag_t& tag : d_tags) {
            if (tag.offset >= first + count)
                break;
            const uint64_t length = packet_length(tag, d_length_key);
            d_packet_end = length != 0 ? tag.offset + length : d_packet_end;
            add_item_tag(0, nitems_written(0) + (tag.offset - first) / d_bits, tag.key,
                         length != 0 ? pmt::from_long(static_cast<long>(divide_up(length, d_bits)))
                                     : tag.value,
                         tag.srcid);
        }
        d_required = count == 0 ? ninput_items[0] + 1 : 1;
        d_input.consume(count);
        return static_cast<int>(symbols);
    }

private:
    /// Up to the first place where a symbol must be filled, or else whole symbols.
    size_t bits_to_map(uint64_t first, size_t offered, bool input_ends) const
    {
        const auto cuts_symbol = [&](uint64_t offset) {
            return offset > first && (offset - first) % d_bits != 0;
        };
        uint64_t packet_end = d_packet_end;
        for (const tag_t& tag : d_tags) {
            if (tag.offset >= first + offered ||
                (packet_end <= tag.offset && cuts_symbol(packet_end)))
                break;
            const uint64_t length = packet_length(tag, d_length_key);
            if ((length != 0 || starts_frame(tag)) && cuts_symbol(tag.offset))
                return tag.offset - first;
            packet_end = length != 0 ? tag.offset + length : packet_end;
        }
        if (packet_end <= first + offered && cuts_symbol(packet_end))
            return packet_end - first;
        return input_ends ? offered : offered / d_bits * d_bits;
    }

    Mapper d_mapper;
    size_t d_bits;
    pmt::pmt_t d_length_key;
    uint64_t d_packet_end = 0;
    int d_required = 1;
    steady_input d_input{*this};
    std::vector<tag_t> d_tags;
};

template <class Demapper>
class qam_demapper_cf_impl : public qam_demapper_cf
{
public:
    qam_demapper_cf_impl(const Demapper& demapper, float noise_variance,
                         const std::string& length_key = "packet_len")
        : gr::sync_interpolator("qam_demapper", io_signature::make(1, 2, sizeof(gr_complex)),
                                io_signature::make(1, 1, sizeof(float)),
                                demapper.values_per_symbol()),
          d_demapper(demapper), d_variance(noise_variance), d_length_key(length_key_of(length_key))
    {
        require_positive("the noise variance", noise_variance);
        // With the default buffer, the scheduler would cost several times the demapping.
        set_min_output_buffer(0, 1 << 17);
        // Gains usually carry the same tags as the symbols, and would double them.
        set_tag_propagation_policy(TPP_DONT);
        message_port_register_in(d_variance_key);
        set_msg_handler(d_variance_key,
                        [this](const pmt::pmt_t& message) { take_variance(message); });
    }

    float noise_variance() const override { return d_variance; }

    void set_noise_variance(float variance) override
    {
        require_positive("the noise variance", variance);
        d_variance = variance;
    }

    int work(int noutput_items, gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override
    {
        const auto* symbols = static_cast<const gr_complex*>(input_items[0]);
        const auto* gains =
            static_cast<const gr_complex*>(input_items.size() > 1 ? input_items[1] : nullptr);
        auto* out = static_cast<float*>(output_items[0]);
        size_t done = 0;
        const auto demap_until = [&](size_t stop) {
            d_demapper.demap(symbols + done, gains ? gains + done : nullptr, stop - done,
                             d_variance, out + done * interpolation());
            done = stop;
        };

        const size_t count = noutput_items / interpolation();
        get_tags_in_window(d_tags, 0, 0, count);
        sort_by_offset(d_tags);
        for (const tag_t& tag : d_tags) {
            const auto length =
                static_cast<long>(packet_length(tag, d_length_key) * interpolation());
            add_item_tag(0, tag.offset * interpolation(), tag.key,
                         length != 0 ? pmt::from_long(length) : tag.value, tag.srcid);
            if (tag.key == d_variance_key) {
                demap_until(tag.offset - nitems_read(0));
                take_variance(tag.value);
            }
        }
        demap_until(count);
        return noutput_items;
    }

private:
    /// A number, alone, or as the value of a pair or of a dictionary entry.
    void take_variance(const pmt::pmt_t& message)
    {
        try {
            pmt::pmt_t value = message;
            if (pmt::is_dict(message))
                value = pmt::dict_ref(message, d_variance_key, pmt::PMT_NIL);
            else if (pmt::is_pair(message))
                value = pmt::cdr(message);
            set_noise_variance(pmt::to_float(value));
        } catch (const std::exception&) {
            d_logger->warn("ignored the noise variance {}: it must be a positive number",
                           pmt::write_string(message));
        }
    }

    Demapper d_demapper;
    std::atomic<float> d_variance;
    pmt::pmt_t d_length_key;
    std::vector<tag_t> d_tags;
    const pmt::pmt_t d_variance_key = pmt::mp("noise_variance");
};

} // namespace

qam_mapper_bc::sptr qam_mapper_bc::make(const qam_mapper& mapper)
{
    return gnuradio::make_block_sptr<qam_mapper_bc_impl<qam_mapper>>(
        mapper, bits_per_symbol(mapper.scheme()), "packet_len");
}

qam_mapper_bc::sptr qam_mapper_bc::make_for_points(const mapper& any, const std::string& length_key)
{
    return gnuradio::make_block_sptr<qam_mapper_bc_impl<mapper>>(any, any.bits_per_symbol(),
                                                                 length_key);
}

qam_demapper_cf::sptr qam_demapper_cf::make_for_points(const demapper& any, float noise_variance,
                                                       const std::string& length_key)
{
    return gnuradio::make_block_sptr<qam_demapper_cf_impl<demapper>>(any, noise_variance,
                                                                     length_key);
}

qam_demapper_cf::sptr qam_demapper_cf::make(const qam_demapper& demapper, float noise_variance)
{
    return gnuradio::make_block_sptr<qam_demapper_cf_impl<qam_demapper>>(demapper, noise_variance);
}

qam_demapper_cf::sptr qam_demapper_cf::make_for_symbols(const symbol_demapper& demapper,
                                                        float noise_variance)
{
    return gnuradio::make_block_sptr<qam_demapper_cf_impl<symbol_demapper>>(demapper,
                                                                            noise_variance);
}

} // namespace gr::softfec
