// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/field_decoder.h"

#include "common/reject.h"
#include "wlan/interleaver.h"

#include <gnuradio/softfec/ldpc/decoder.h>

#include <algorithm>
#include <cmath>

namespace gr::softfec::wlan {
namespace {

constexpr size_t max_payload_bits = service_bits + 8 * max_ht_bytes;
constexpr size_t longest_codeword = 1944;

} // namespace

field_decoder::field_decoder(const receiver_settings& settings)
    : d_settings(settings),
      d_signal_decoder(conv::make_viterbi({code_rate{1, 2}, 64}, settings.simd)),
      d_ordered(longest_codeword), d_bits(max_payload_bits + longest_codeword)
{
    require_range("ldpc_iterations", settings.ldpc_iterations, 1, 1000);
    data_decoder({1, 2}); // rejects bad settings now, and not in mid-stream
}

conv::frame_decoder& field_decoder::data_decoder(code_rate rate)
{
    std::unique_ptr<conv::frame_decoder>& decoder = d_conv_by_numerator[rate.numerator];
    if (!decoder)
        decoder = conv::make_frame_decoder(
            {rate, max_payload_bits},
            {d_settings.conv_rule, d_settings.simd, d_settings.conv_method});
    return *decoder;
}

const uint8_t* field_decoder::decode(const field& description, const float* soft_bits)
{
    if (description.ldpc)
        decode_ldpc(*description.ldpc, description.rate, soft_bits);
    else
        decode_convolutional(description, soft_bits, data_decoder(description.rate));
    return d_bits.data();
}

uint64_t field_decoder::decode_signal(const field& description, const float* soft_bits)
{
    decode_convolutional(description, soft_bits, *d_signal_decoder);
    uint64_t packed = 0;
    for (size_t i = 0; i < description.payload_bits; ++i)
        packed |= uint64_t{d_bits[i]} << i;
    return packed;
}

void field_decoder::decode_convolutional(const field& description, const float* soft_bits,
                                         conv::frame_decoder& decoder)
{
    std::vector<uint16_t>& places = d_interleavers[{description.tones, description.scheme}];
    if (places.empty())
        places = interleaver_of(description);

    const size_t coded_bits = description.coded_bits();
    d_ordered.resize(std::max(d_ordered.size(), coded_bits));
    float* ordered = d_ordered.data();
    for (size_t first = 0; first < coded_bits; first += places.size())
        for (const uint16_t place : places)
            *ordered++ = soft_bits[first + place];
    decoder.decode(d_ordered.data(), description.payload_bits, {d_bits.data()});
}

void field_decoder::decode_ldpc(const ldpc_framing& framing, code_rate rate, const float* soft_bits)
{
    std::unique_ptr<decoder>& word_decoder = d_ldpc_by_size[{framing.n(), framing.k()}];
    if (!word_decoder) {
        ldpc::decoder_settings settings;
        settings.max_iterations = d_settings.ldpc_iterations;
        settings.kernel = ldpc::kernel_shape::one_codeword;
        settings.simd = d_settings.simd;
        word_decoder = ldpc::make_decoder(ldpc::wifi_code(framing.n(), rate), settings);
    }

    float* word = d_ordered.data();
    float* parity = word + framing.k();
    uint8_t* payload = d_bits.data();
    for (size_t codeword = 0; codeword < framing.codewords(); ++codeword) {
        const auto share = framing.share_of(codeword);
        std::fill(std::copy_n(soft_bits, share.payload, word), parity, -INFINITY);
        std::fill(std::copy_n(soft_bits + share.payload, share.parity, parity), word + framing.n(),
                  0.0F);
        for (size_t index = share.payload + share.parity; index < share.sent(); ++index)
            word[framing.column_of(share, index)] += soft_bits[index];
        word_decoder->decode(word, 1, {payload});
        soft_bits += share.sent();
        payload += share.payload;
    }
}

} // namespace gr::softfec::wlan
