// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/pdu_coding.h>

#include "base/reject.h"
#include "blocks/flow/frame_pdu.h"
#include "blocks/flow/message_flow.h"
#include "codes/packet_format.h"

#include <atomic>
#include <utility>

namespace gr::softfec {
namespace {

class packet_coder : public pdu_coder, message_stage
{
public:
    /// With no decoder, it encodes.
    packet_coder(const any_code& code, std::unique_ptr<decoder> coder)
        : gr::block(coder ? "softfec_packet_decoder" : "softfec_packet_encoder", no_streams(),
                    no_streams()),
          message_stage(pmt::mp("in")), d_format(code), d_decoder(std::move(coder))
    {
        if (d_decoder && d_decoder->n() != code.n())
            reject("packets need a decoder that takes soft bits");
        message_port_register_out(d_out);
        message_port_register_out(d_failed);
    }

    uint64_t rejected_messages() const override { return d_rejected + d_inbox.dropped(); }

private:
    pmt::pmt_t encoded(const pmt::pmt_t& metadata, const pmt::pmt_t& data)
    {
        if (!pmt::is_u8vector(data))
            reject("it does not hold bytes");
        size_t length = 0;
        const uint8_t* packet = pmt::u8vector_elements(data, length);
        const std::vector<uint8_t> bits = d_format.encode(packet, length);
        return pmt::cons(metadata, pmt::init_u8vector(bits.size(), bits));
    }

    pmt::pmt_t decoded(pmt::pmt_t metadata, const pmt::pmt_t& data)
    {
        if (!pmt::is_f32vector(data))
            reject("it does not hold floats");
        size_t count = 0;
        const float* soft_bits = pmt::f32vector_elements(data, count);
        const auto [packet, status] = d_format.decode(*d_decoder, soft_bits, count);
        metadata =
            pmt::dict_add(metadata, pmt::mp("iterations"), pmt::from_long(status.iterations));
        return pmt::cons(metadata, pmt::init_u8vector(packet.size(), packet));
    }

    void handle(const pmt::pmt_t& pdu) override
    {
        try {
            if (!pmt::is_pdu(pdu))
                reject("it is not a PDU");
            publish(d_out,
                    d_decoder ? decoded(pmt::car(pdu), pmt::cdr(pdu))
                              : encoded(pmt::car(pdu), pmt::cdr(pdu)),
                    usual_queue);
        } catch (const std::logic_error& mistake) {
            ++d_rejected;
            // A packet that noise spoilt is no news; a message of the wrong kind is.
            if (!d_decoder || !pmt::is_pdu(pdu) || !pmt::is_f32vector(pmt::cdr(pdu)))
                d_logger->error("rejected a message: {}", mistake.what());
            publish(d_failed,
                    pmt::is_pdu(pdu) ? pmt::cons(pmt::dict_add(pmt::car(pdu), pmt::mp("error"),
                                                               pmt::mp(mistake.what())),
                                                 pmt::cdr(pdu))
                                     : pdu,
                    usual_queue);
        }
    }

    packet_format d_format;
    std::unique_ptr<decoder> d_decoder;
    std::atomic<uint64_t> d_rejected{0};
    const pmt::pmt_t d_out = pmt::mp("out");
    const pmt::pmt_t d_failed = pmt::mp("failed");
};

} // namespace

pdu_coder::sptr pdu_coder::make_packet_encoder(const any_code& code)
{
    return gnuradio::make_block_sptr<packet_coder>(code, nullptr);
}

pdu_coder::sptr pdu_coder::make_packet_decoder(const any_code& code, const options& settings)
{
    return gnuradio::make_block_sptr<packet_coder>(code, softfec::make_decoder(code, settings));
}

} // namespace gr::softfec
