// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/field_decoder.h"

#include "base/reject.h"
#include "phy/wlan/interleaver.h"

#include <gnuradio/softfec/ldpc/decoder.h>

#include <algorithm>
#include <cmath>

namespace gr::softfec::wlan {
namespace {

constexpr size_t longest_codeword = 1944;

/// After so many failed codewords in a row, the rest get few iterations until one succeeds. A false
/// header then costs little.
constexpr size_t failures_before_haste = 8;
constexpr int hasty_iterations = 3;

} // namespace

field_decoder::field_decoder(const receiver_settings& settings)
    : d_settings(settings),
      d_signal_decoder(conv::make_viterbi({code_rate{1, 2}, 64}, settings.simd)),
      d_ordered(longest_codeword), d_bits(longest_codeword)
{
    require_range("ldpc_iterations", settings.ldpc_iterations, 1, 1000);
    data_decoder({1, 2}, 1); // rejects bad settings now, and not in mid-stream
}

conv::frame_decoder& field_decoder::data_decoder(code_rate rate, size_t bits)
{
    auto& [decoder, capacity] = d_conv_by_numerator[rate.numerator];
    if (capacity < bits) {
        capacity = std::max(2 * bits, service_bits + 8 * max_legacy_bytes);
        decoder = conv::make_frame_decoder(
            {rate, capacity}, {d_settings.conv_rule, d_settings.simd, d_settings.conv_method});
    }
    return *decoder;
}

decoder& field_decoder::word_decoder(size_t n, code_rate rate, int iterations)
{
    std::unique_ptr<decoder>& known = d_ldpc_decoders[{n, rate.numerator, iterations}];
    if (!known) {
        ldpc::decoder_settings settings;
        settings.max_iterations = iterations;
        settings.kernel = ldpc::kernel_shape::one_codeword;
        settings.simd = d_settings.simd;
        known = ldpc::make_decoder(ldpc::wifi_code(n, rate), settings);
    }
    return *known;
}

const uint8_t* field_decoder::decode(const field& description, const float* soft_bits)
{
    grow(d_bits, description.payload_bits + longest_codeword);
    if (description.ldpc)
        decode_ldpc(*description.ldpc, description.rate, soft_bits);
    else
        decode_convolutional(description, soft_bits,
                             data_decoder(description.rate, description.payload_bits));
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
    grow(d_ordered, coded_bits);
    float* ordered = d_ordered.data();
    for (size_t first = 0; first < coded_bits; first += places.size())
        for (const uint16_t place : places)
            *ordered++ = soft_bits[first + place];
    decoder.decode(d_ordered.data(), description.payload_bits, {d_bits.data()});
}

void field_decoder::decode_ldpc(const ldpc_framing& framing, code_rate rate, const float* soft_bits)
{
    decoder& thorough = word_decoder(framing.n(), rate, d_settings.ldpc_iterations);
    size_t failures = 0;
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
        decode_status status;
        (failures < failures_before_haste ? thorough
                                          : word_decoder(framing.n(), rate, hasty_iterations))
            .decode(word, 1, {payload, &status});
        failures = status.checks_hold ? 0 : failures + 1;
        soft_bits += share.sent();
        payload += share.payload;
    }
}

} // namespace gr::softfec::wlan
