// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/field_encoder.h"

#include "codes/conv/encoding.h"
#include "codes/conv/trellis.h"
#include "phy/wlan/interleaver.h"
#include "phy/wlan/scrambler.h"

#include <gnuradio/softfec/ldpc/code.h>

#include <algorithm>

namespace gr::softfec::wlan {
namespace {

std::vector<uint8_t> encode_convolutional(const field& description, std::vector<uint8_t>& bits)
{
    std::fill_n(&bits[description.payload_bits], conv::tail_bits, 0);
    std::vector<uint8_t> coded(description.coded_bits());
    conv::encode({description.rate, bits.size()}, bits.data(), bits.size(), 0, coded.data());

    const std::vector<uint16_t> places = interleaver_of(description);
    std::vector<uint8_t> interleaved(coded.size());
    for (size_t first = 0; first < coded.size(); first += places.size())
        for (size_t bit = 0; bit < places.size(); ++bit)
            interleaved[first + places[bit]] = coded[first + bit];
    return interleaved;
}

std::vector<uint8_t> encode_ldpc(const ldpc_framing& framing, code_rate rate,
                                 const uint8_t* payload)
{
    const auto encoder = ldpc::make_encoder(ldpc::wifi_code(framing.n(), rate));
    std::vector<uint8_t> message(framing.k());
    std::vector<uint8_t> word(framing.n());
    std::vector<uint8_t> sent;
    for (size_t codeword = 0; codeword < framing.codewords(); ++codeword) {
        const auto share = framing.share_of(codeword);
        std::fill(std::copy_n(payload, share.payload, message.begin()), message.end(), 0);
        payload += share.payload;
        encoder->encode(message.data(), 1, word.data());
        for (size_t index = 0; index < share.sent(); ++index)
            sent.push_back(word[framing.column_of(share, index)]);
    }
    return sent;
}

} // namespace

std::vector<uint8_t> encode_field(const field& description, std::vector<uint8_t> bits)
{
    if (!description.ldpc)
        return encode_convolutional(description, bits);
    // HE may leave part of the last symbol, to be filled with any bits; equal ones would make a
    // peak.
    std::vector<uint8_t> coded = encode_ldpc(*description.ldpc, description.rate, bits.data());
    for (size_t i = 0; coded.size() < description.coded_bits(); ++i)
        coded.push_back(pilot_polarity(i) < 0 ? 1 : 0);
    return coded;
}

} // namespace gr::softfec::wlan
