// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/pdu_coding.h>

#include "blocks/code_list.h"
#include "blocks/message_flow.h"
#include "codes/shared/status.h"

#include <atomic>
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

template <class Item>
pmt::pmt_t process(basic_encoder<Item>& coder, const pmt::pmt_t& metadata, const pmt::pmt_t& data,
                   bool /*soft_output*/)
{
    if (!pmt::is_u8vector(data))
        reject("it does not hold bytes");
    const std::vector<uint8_t> bits = pmt::u8vector_elements(data);
    const size_t frames = whole_frames(bits.size(), coder.k());
    if (*std::max_element(bits.begin(), bits.end()) > 1)
        reject("it holds values other than 0 and 1; unpack its bytes first");
    std::vector<Item> codewords(frames * coder.n());
    coder.encode(bits.data(), frames, codewords.data());
    return pmt::cons(metadata, to_pmt(codewords));
}

template <class Item>
pmt::pmt_t process(basic_decoder<Item>& coder, pmt::pmt_t metadata, const pmt::pmt_t& data,
                   bool soft_output)
{
    constexpr bool real = std::is_same_v<Item, float>;
    if (real ? !pmt::is_f32vector(data) : !pmt::is_c32vector(data))
        reject("it does not hold ", real ? "floats" : "complex samples");
    size_t bytes = 0;
    const auto* received = static_cast<const Item*>(pmt::uniform_vector_elements(data, bytes));
    std::vector<decode_status> status(whole_frames(bytes / sizeof(Item), coder.n()));
    std::vector<uint8_t> bits(status.size() * coder.k());
    std::vector<float> soft_bits(soft_output ? bits.size() : 0);
    coder.decode(received, status.size(),
                 {bits.data(), status.data(), soft_output ? soft_bits.data() : nullptr});

    const decode_status worst = worst_of(status);
    metadata = pmt::dict_add(metadata, pmt::mp("iterations"), pmt::from_long(worst.iterations));
    metadata = pmt::dict_add(metadata, pmt::mp("checks_hold"), pmt::from_bool(worst.checks_hold));
    if (soft_output)
        metadata = pmt::dict_add(metadata, pmt::mp("soft_bits"),
                                 pmt::init_f32vector(soft_bits.size(), soft_bits));
    return pmt::cons(metadata, to_pmt(bits));
}

template <class Coder>
class pdu_coder_impl : public pdu_coder, message_stage
{
public:
    pdu_coder_impl(const std::string& name, std::vector<std::shared_ptr<Coder>> coders,
                   bool soft_output)
        : gr::block(name, io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)),
          d_coders(std::move(coders)), d_soft_output(soft_output)
    {
        message_port_register_out(d_out);
        take_messages(pmt::mp("in"), [this](const pmt::pmt_t& pdu) { handle(pdu); });
    }

    uint64_t rejected_messages() const override { return d_rejected; }

private:
    Coder& coder_for(const pmt::pmt_t& metadata) const
    {
        const pmt::pmt_t name = pmt::dict_ref(metadata, pmt::mp("code"), nullptr);
        for (const auto& coder : d_coders)
            if (!name || coder->name() == pmt::write_string(name))
                return *coder;
        reject("it names the code '", pmt::write_string(name), "', which this block was not given");
    }

    void handle(const pmt::pmt_t& pdu)
    {
        try {
            if (!pmt::is_pdu(pdu))
                reject("it is not a PDU");
            message_port_pub(d_out, process(coder_for(pmt::car(pdu)), pmt::car(pdu), pmt::cdr(pdu),
                                            d_soft_output));
        } catch (const std::logic_error& mistake) {
            ++d_rejected;
            d_logger->error("rejected a message: {}", mistake.what());
        }
    }

    std::vector<std::shared_ptr<Coder>> d_coders;
    bool d_soft_output;
    std::atomic<uint64_t> d_rejected{0};
    const pmt::pmt_t d_out = pmt::mp("out");
};

template <class Encoder>
pdu_coder::sptr make_encoding(std::vector<std::shared_ptr<Encoder>> encoders)
{
    check_code_list(encoders);
    return gnuradio::make_block_sptr<pdu_coder_impl<Encoder>>("softfec_pdu_encoder",
                                                              std::move(encoders), false);
}

template <class Decoder>
pdu_coder::sptr make_decoding(std::vector<std::shared_ptr<Decoder>> decoders, bool soft_output)
{
    check_code_list(decoders);
    if (soft_output && !all_have_soft_output(decoders))
        reject("this decoder has no soft output");
    return gnuradio::make_block_sptr<pdu_coder_impl<Decoder>>("softfec_pdu_decoder",
                                                              std::move(decoders), soft_output);
}

} // namespace

pdu_coder::sptr pdu_coder::make_encoder(std::vector<std::shared_ptr<encoder>> encoders)
{
    return make_encoding(std::move(encoders));
}

pdu_coder::sptr pdu_coder::make_modulator(std::vector<std::shared_ptr<modulator>> modulators)
{
    return make_encoding(std::move(modulators));
}

pdu_coder::sptr pdu_coder::make_decoder(std::vector<std::shared_ptr<decoder>> decoders,
                                        bool soft_output)
{
    return make_decoding(std::move(decoders), soft_output);
}

pdu_coder::sptr pdu_coder::make_demodulator(std::vector<std::shared_ptr<demodulator>> demodulators,
                                            bool soft_output)
{
    return make_decoding(std::move(demodulators), soft_output);
}

} // namespace gr::softfec
