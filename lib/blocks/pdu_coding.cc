// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/pdu_coding.h>

#include "blocks/code_list.h"

#include <atomic>

namespace gr::softfec {
namespace {

size_t whole_frames(size_t length, size_t frame_length)
{
    if (length == 0 || length % frame_length != 0)
        reject("its length, ", length, ", is not a whole number of frames of ", frame_length);
    return length / frame_length;
}

pmt::pmt_t process(encoder& coder, const pmt::pmt_t& metadata, const pmt::pmt_t& data,
                   bool /*soft_output*/)
{
    if (!pmt::is_u8vector(data))
        reject("it does not hold bytes");
    const std::vector<uint8_t> bits = pmt::u8vector_elements(data);
    const size_t frames = whole_frames(bits.size(), coder.k());
    if (*std::max_element(bits.begin(), bits.end()) > 1)
        reject("it holds values other than 0 and 1; unpack its bytes first");
    std::vector<uint8_t> codewords(frames * coder.n());
    coder.encode(bits.data(), frames, codewords.data());
    return pmt::cons(metadata, pmt::init_u8vector(codewords.size(), codewords));
}

pmt::pmt_t process(decoder& coder, pmt::pmt_t metadata, const pmt::pmt_t& data, bool soft_output)
{
    if (!pmt::is_f32vector(data))
        reject("it does not hold floats");
    size_t length = 0;
    const float* received = pmt::f32vector_elements(data, length);
    std::vector<decode_status> status(whole_frames(length, coder.n()));
    std::vector<uint8_t> bits(status.size() * coder.k());
    std::vector<float> soft_bits(soft_output ? bits.size() : 0);
    coder.decode(received, status.size(),
                 {bits.data(), status.data(), soft_output ? soft_bits.data() : nullptr});

    decode_status worst{0, true};
    for (const decode_status& frame : status)
        worst = {std::max(worst.iterations, frame.iterations),
                 worst.checks_hold && frame.checks_hold};
    metadata = pmt::dict_add(metadata, pmt::mp("iterations"), pmt::from_long(worst.iterations));
    metadata = pmt::dict_add(metadata, pmt::mp("checks_hold"), pmt::from_bool(worst.checks_hold));
    if (soft_output)
        metadata = pmt::dict_add(metadata, pmt::mp("soft_bits"),
                                 pmt::init_f32vector(soft_bits.size(), soft_bits));
    return pmt::cons(metadata, pmt::init_u8vector(bits.size(), bits));
}

template <class Coder>
class pdu_coder_impl : public pdu_coder
{
public:
    pdu_coder_impl(const std::string& name, std::vector<std::shared_ptr<Coder>> coders,
                   bool soft_output)
        : gr::block(name, io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)),
          d_coders(std::move(coders)), d_soft_output(soft_output)
    {
        message_port_register_in(d_in);
        message_port_register_out(d_out);
        set_msg_handler(d_in, [this](const pmt::pmt_t& pdu) { handle(pdu); });
        // The scheduler can see the sender's "done" before its last PDUs.
        set_msg_handler(pmt::mp("system"), [this](const pmt::pmt_t& message) {
            while (const pmt::pmt_t pdu = delete_head_nowait(d_in))
                handle(pdu);
            system_handler(message);
        });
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
    const pmt::pmt_t d_in = pmt::mp("in");
    const pmt::pmt_t d_out = pmt::mp("out");
};

} // namespace

pdu_coder::sptr pdu_coder::make_encoder(std::vector<std::shared_ptr<encoder>> encoders)
{
    check_code_list(encoders);
    return gnuradio::make_block_sptr<pdu_coder_impl<encoder>>("softfec_pdu_encoder",
                                                              std::move(encoders), false);
}

pdu_coder::sptr pdu_coder::make_decoder(std::vector<std::shared_ptr<decoder>> decoders,
                                        bool soft_output)
{
    check_code_list(decoders);
    if (soft_output && !all_have_soft_output(decoders))
        reject("this decoder has no soft output");
    return gnuradio::make_block_sptr<pdu_coder_impl<decoder>>("softfec_pdu_decoder",
                                                              std::move(decoders), soft_output);
}

} // namespace gr::softfec
