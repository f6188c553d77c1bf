// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/tx/field_encoder.h"

#include "codes/conv/encoding.h"
#include "codes/conv/trellis.h"
#include "phy/wlan/format/scrambler.h"

#include <gnuradio/softfec/ldpc/code.h>

#include <algorithm>

namespace gr::softfec::wlan {
namespace {

std::vector<uint8_t> encode_convolutional(const field& description,
                                          const std::vector<uint8_t>& bits)
{
    const size_t encoders = description.encoders;
    std::vector<uint8_t> share(bits.size() / encoders);
    std::vector<uint8_t> coded(description.coded_bits());
    for (size_t encoder = 0; encoder < encoders; ++encoder) {
        for (size_t i = 0; i < share.size(); ++i)
            share[i] = bits[i * encoders + encoder];
        std::fill_n(&share[description.payload_bits / encoders], conv::tail_bits, 0);
        conv::encode(conv::wifi_code(description.rate, share.size()), share.data(), share.size(), 0,
                     &coded[encoder * coded.size() / encoders]);
    }
    return coded;
}

} // namespace

std::vector<uint8_t> field_encoder::encode_ldpc(const ldpc_framing& framing, code_rate rate,
                                                const uint8_t* payload)
{
    std::unique_ptr<encoder>& coder = d_ldpc_encoders[{framing.n(), rate.numerator}];
    if (!coder)
        coder = ldpc::make_encoder(ldpc::wifi_code(framing.n(), rate));
    std::vector<uint8_t> message(framing.k());
    std::vector<uint8_t> word(framing.n());
    std::vector<uint8_t> sent;
    sent.reserve(framing.available_bits());
    for (size_t codeword = 0; codeword < framing.codewords(); ++codeword) {
        const auto share = framing.share_of(codeword);
        std::fill(std::copy_n(payload, share.payload, message.begin()), message.end(), 0);
        payload += share.payload;
        coder->encode(message.data(), 1, word.data());
        sent.insert(sent.end(), word.data(), word.data() + share.payload);
        sent.insert(sent.end(), &word[framing.k()], &word[framing.k()] + share.parity);
        for (size_t index = share.payload + share.parity; index < share.sent(); ++index)
            sent.push_back(word[framing.column_of(share, index)]);
    }
    return sent;
}

std::vector<uint8_t> field_encoder::encode(const field& description,
                                           const std::vector<uint8_t>& bits)
{
    std::vector<uint8_t> coded = description.ldpc
                                     ? encode_ldpc(*description.ldpc, description.rate, bits.data())
                                     : encode_convolutional(description, bits);
    // HE may leave part of its last symbols, to be filled with any bits; equal ones would make a
    // peak.
    std::vector<uint8_t> sent(description.coded_bits());
    if (description.last_quarters < 4) {
        constexpr size_t period = 127;
        uint8_t* filling =
            sent.data() + sent.size() - description.group() * description.coded_bits_per_symbol();
        for (size_t i = 0; i < period; ++i)
            *filling++ = pilot_polarity(i) < 0 ? 1 : 0;
        for (const uint8_t* end = sent.data() + sent.size(); filling < end;
             filling += std::min<size_t>(period, end - filling))
            std::copy_n(filling - period, std::min<size_t>(period, end - filling), filling);
    }
    if (bit_order::is_plain(description))
        std::copy(coded.begin(), coded.end(), sent.begin());
    else
        d_orders.of(description).for_each(description, [&](size_t in_code, size_t on_air) {
            sent[on_air] = coded[in_code];
        });
    return sent;
}

} // namespace gr::softfec::wlan
