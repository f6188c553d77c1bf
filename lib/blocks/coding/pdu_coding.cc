// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/pdu_coding.h>

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "blocks/coding/code_list.h"
#include "blocks/flow/message_flow.h"
#include "codes/shared/elastic_coder.h"
#include "codes/shared/status.h"

#include <atomic>
#include <numeric>
#include <type_traits>
#include <utility>

namespace gr::softfec {
namespace {

size_t whole_frames(size_t length, size_t frame_length)
{
    if (length == 0 || length % frame_length != 0)
        reject("its length, ", length, ", is not a whole number of frames of ", frame_length);
    return length / frame_length;
}

pmt::pmt_t to_pmt(const std::vector<uint8_t>& items)
{
    return pmt::init_u8vector(items.size(), items);
}

pmt::pmt_t to_pmt(const std::vector<gr_complex>& items)
{
    return pmt::init_c32vector(items.size(), items);
}

std::vector<uint8_t> message_bits(const pmt::pmt_t& data, size_t k, bool packed)
{
    if (!pmt::is_u8vector(data))
        reject("it does not hold bytes");
    std::vector<uint8_t> items = pmt::u8vector_elements(data);
    if (!packed) {
        if (std::any_of(items.begin(), items.end(), [](uint8_t item) { return item > 1; }))
            reject("it holds values other than 0 and 1; unpack its bytes first");
        return items;
    }
    std::vector<uint8_t> bits(8 * items.size());
    unpack_message(items.data(), items.size(), bits.data());
    if (bits.size() % k < 8)
        bits.resize(bits.size() / k * k);
    return bits;
}

template <class Item>
pmt::pmt_t process(basic_encoder<Item>& coder, const pmt::pmt_t& metadata, const pmt::pmt_t& data,
                   const coding_options& options)
{
    if (pmt::is_u8vector(data))
        fit_stream(coder, pmt::length(data) * (options.packed ? 8 : 1));
    const std::vector<uint8_t> bits = message_bits(data, coder.k(), options.packed);
    const size_t frames = whole_frames(bits.size(), coder.k());
    std::vector<Item> codewords(frames * coder.n());
    coder.encode(bits.data(), frames, codewords.data());
    return pmt::cons(metadata, to_pmt(codewords));
}

template <class Item>
void require_items(const pmt::pmt_t& data, soft_format format)
{
    constexpr bool real = std::is_same_v<Item, float>;
    if (format == soft_format::floats &&
        (real ? !pmt::is_f32vector(data) : !pmt::is_c32vector(data)))
        reject("it does not hold ", real ? "floats" : "complex samples");
    // GNU Radio's own blocks put bytes of either kind into a u8vector.
    if (format != soft_format::floats && !pmt::is_u8vector(data) &&
        !(format == soft_format::int8 && pmt::is_s8vector(data)))
        reject("it does not hold ", format == soft_format::int8 ? "int8" : "uint8", " bytes");
}

template <class Item>
pmt::pmt_t process(basic_decoder<Item>& coder, pmt::pmt_t metadata, const pmt::pmt_t& data,
                   const coding_options& options)
{
    require_items<Item>(data, options.soft);
    fit_stream(coder, pmt::length(data));
    size_t bytes = 0;
    const void* received = pmt::uniform_vector_elements(data, bytes);
    std::vector<decode_status> status(whole_frames(pmt::length(data), coder.n()));
    std::vector<uint8_t> bits(status.size() * coder.k());
    std::vector<float> soft_bits(options.soft_output ? bits.size() : 0);
    std::vector<int> corrected(status.size());
    decode_any(coder, options.soft, received, status.size(),
               {bits.data(), status.data(), options.soft_output ? soft_bits.data() : nullptr,
                nullptr, options.corrected_bits ? corrected.data() : nullptr});

    const auto add = [&](const char* key, const pmt::pmt_t& value) {
        metadata = pmt::dict_add(metadata, pmt::mp(key), value);
    };
    const decode_status worst = worst_of(status);
    add("iterations", pmt::from_long(worst.iterations));
    add("checks_hold", pmt::from_bool(worst.checks_hold));
    if (options.corrected_bits)
        add("corrected_bits",
            pmt::from_long(std::accumulate(corrected.begin(), corrected.end(), 0L)));
    if (options.soft_output)
        add("soft_bits", pmt::init_f32vector(soft_bits.size(), soft_bits));
    if (options.packed) {
        pack_message(bits.data(), bits.size(), bits.data());
        bits.resize(divide_up(bits.size(), 8));
    }
    return pmt::cons(metadata, to_pmt(bits));
}

template <class Coder>
class pdu_coder_impl : public pdu_coder, message_stage
{
public:
    pdu_coder_impl(const std::string& name, std::vector<std::shared_ptr<Coder>> coders,
                   const coding_options& options)
        : gr::block(name, io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)),
          message_stage(pmt::mp("in")), d_coders(std::move(coders)), d_options(options)
    {
        message_port_register_out(d_out);
    }

    uint64_t rejected_messages() const override { return d_rejected + d_inbox.dropped(); }

private:
    Coder& coder_for(const pmt::pmt_t& metadata) const
    {
        const pmt::pmt_t name = pmt::dict_ref(metadata, pmt::mp("code"), nullptr);
        for (const auto& coder : d_coders)
            if (!name || coder->name() == pmt::write_string(name))
                return *coder;
        reject("it names the code '", pmt::write_string(name), "', which this block was not given");
    }

    void handle(const pmt::pmt_t& pdu) override
    {
        try {
            if (!pmt::is_pdu(pdu))
                reject("it is not a PDU");
            publish(d_out,
                    process(coder_for(pmt::car(pdu)), pmt::car(pdu), pmt::cdr(pdu), d_options),
                    usual_queue);
        } catch (const std::logic_error& mistake) {
            ++d_rejected;
            d_logger->error("rejected a message: {}", mistake.what());
        }
    }

    std::vector<std::shared_ptr<Coder>> d_coders;
    coding_options d_options;
    std::atomic<uint64_t> d_rejected{0};
    const pmt::pmt_t d_out = pmt::mp("out");
};

template <class Encoder>
pdu_coder::sptr make_encoding(std::vector<std::shared_ptr<Encoder>> encoders,
                              const coding_options& options)
{
    check_code_list(encoders);
    return gnuradio::make_block_sptr<pdu_coder_impl<Encoder>>("softfec_pdu_encoder",
                                                              std::move(encoders), options);
}

template <class Decoder>
pdu_coder::sptr make_decoding(std::vector<std::shared_ptr<Decoder>> decoders,
                              const coding_options& options)
{
    check_decoders(decoders, options);
    return gnuradio::make_block_sptr<pdu_coder_impl<Decoder>>("softfec_pdu_decoder",
                                                              std::move(decoders), options);
}

coding_options with_soft_output(bool soft_output)
{
    coding_options options;
    options.soft_output = soft_output;
    return options;
}

} // namespace

pdu_coder::sptr pdu_coder::make_encoder(std::vector<std::shared_ptr<encoder>> encoders)
{
    return make_encoding(std::move(encoders), {});
}

pdu_coder::sptr pdu_coder::make_encoder_with(std::vector<std::shared_ptr<encoder>> encoders,
                                             const coding_options& options)
{
    return make_encoding(std::move(encoders), options);
}

pdu_coder::sptr pdu_coder::make_modulator(std::vector<std::shared_ptr<modulator>> modulators)
{
    return make_encoding(std::move(modulators), {});
}

pdu_coder::sptr pdu_coder::make_decoder(std::vector<std::shared_ptr<decoder>> decoders,
                                        bool soft_output)
{
    return make_decoding(std::move(decoders), with_soft_output(soft_output));
}

pdu_coder::sptr pdu_coder::make_decoder_with(std::vector<std::shared_ptr<decoder>> decoders,
                                             const coding_options& options)
{
    return make_decoding(std::move(decoders), options);
}

pdu_coder::sptr pdu_coder::make_demodulator(std::vector<std::shared_ptr<demodulator>> demodulators,
                                            bool soft_output)
{
    return make_decoding(std::move(demodulators), with_soft_output(soft_output));
}

} // namespace gr::softfec
