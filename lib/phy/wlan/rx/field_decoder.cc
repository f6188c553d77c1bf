// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/field_decoder.h"

#include "base/reject.h"

#include <gnuradio/softfec/ldpc/decoder.h>

#include <algorithm>
#include <cmath>

namespace gr::softfec::wlan {
namespace {

constexpr size_t longest_codeword = 1944;

// Tuned, and guarded by no test: after so many failed codewords in a row, the rest get few
// iterations until one succeeds. A false header then costs little.
constexpr size_t failures_before_haste = 8;
constexpr int hasty_iterations = 3;

/// Tuned: the soft bits of a codeword whose checks hold.
constexpr float certainty = 30;

} // namespace

field_decoder::field_decoder(const receiver_settings& settings)
    : d_settings(settings),
      d_signal_decoder(conv::make_viterbi(conv::wifi_code({1, 2}, 64), settings.simd)),
      d_word(longest_codeword), d_decoded_word(longest_codeword), d_bits(longest_codeword)
{
    require_range("ldpc_iterations", settings.ldpc_iterations, 1, 1000);
    data_decoder({1, 2}, 1, settings.conv_rule); // rejects bad settings now, and not in mid-stream
}

conv::any_length_decoder& field_decoder::data_decoder(code_rate rate, size_t bits,
                                                      conv::decoding_rule rule)
{
    auto& [decoder, capacity] = d_conv_decoders[{rate.numerator, rule}];
    if (capacity < bits) {
        capacity = std::max(2 * bits, service_bits + 8 * max_legacy_bytes);
        decoder = conv::make_any_length_decoder(conv::wifi_code(rate, capacity),
                                                {rule, d_settings.simd,
                                                 rule == d_settings.conv_rule
                                                     ? d_settings.conv_method
                                                     : conv::sum_product_method::automatic});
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

const float* field_decoder::in_code_order(const field& description, const float* soft_bits)
{
    if (bit_order::is_plain(description))
        return soft_bits;
    grow(d_ordered, description.coded_bits());
    d_orders.of(description)
        .for_each(description,
                  [soft_bits, ordered = d_ordered.data()](size_t in_code, size_t on_air) {
                      ordered[in_code] = soft_bits[on_air];
                  });
    return d_ordered.data();
}

const uint8_t* field_decoder::decode(const field& description, const float* soft_bits,
                                     float* posterior)
{
    grow(d_bits, description.payload_bits + longest_codeword);
    const float* ordered = in_code_order(description, soft_bits);
    if (posterior) // padding that no decoder sees stays as it was received
        d_posterior.assign(ordered, ordered + description.coded_bits());
    float* decoded = posterior ? d_posterior.data() : nullptr;
    if (description.ldpc)
        decode_ldpc(*description.ldpc, description.rate, ordered, decoded);
    else
        decode_convolutional(description, ordered, decoded);
    if (!posterior)
        return d_bits.data();
    const bool is_plain = bit_order::is_plain(description);
    std::copy_n(is_plain ? decoded : soft_bits, description.coded_bits(), posterior);
    if (!is_plain)
        d_orders.of(description).for_each(description, [&](size_t in_code, size_t on_air) {
            posterior[on_air] = decoded[in_code];
        });
    return d_bits.data();
}

uint64_t field_decoder::decode_signal(const field& description, const float* soft_bits)
{
    d_signal_decoder->decode(in_code_order(description, soft_bits), description.payload_bits,
                             {d_bits.data()});
    uint64_t packed = 0;
    for (size_t i = 0; i < description.payload_bits; ++i)
        packed |= uint64_t{d_bits[i]} << i;
    return packed;
}

void field_decoder::decode_convolutional(const field& description, const float* soft_bits,
                                         float* posterior)
{
    const size_t encoders = description.encoders;
    const size_t bits = description.payload_bits / encoders;
    conv::any_length_decoder& decoder = data_decoder(
        description.rate, bits, posterior ? conv::decoding_rule::max_log : d_settings.conv_rule);
    grow(d_share, encoders > 1 ? bits : 0);
    for (size_t encoder = 0; encoder < encoders; ++encoder) {
        const size_t first = encoder * description.coded_bits() / encoders;
        decoder_output output{encoders > 1 ? d_share.data() : d_bits.data()};
        output.soft_codeword = posterior ? posterior + first : nullptr;
        decoder.decode(soft_bits + first, bits, output);
        for (size_t i = 0; i < bits && encoders > 1; ++i)
            d_bits[i * encoders + encoder] = d_share[i];
    }
}

void field_decoder::decode_ldpc(const ldpc_framing& framing, code_rate rate, const float* soft_bits,
                                float* posterior)
{
    decoder& thorough = word_decoder(framing.n(), rate, d_settings.ldpc_iterations);
    size_t failures = 0;
    float* word = d_word.data();
    float* parity = word + framing.k();
    uint8_t* payload = d_bits.data();
    for (size_t codeword = 0; codeword < framing.codewords(); ++codeword) {
        const auto share = framing.share_of(codeword);
        std::fill(std::copy_n(soft_bits, share.payload, word), parity, -INFINITY);
        std::fill(std::copy_n(soft_bits + share.payload, share.parity, parity), word + framing.n(),
                  0.0F);
        for (size_t index = share.payload + share.parity; index < share.sent(); ++index)
            word[framing.column_of(share, index)] += soft_bits[index];
        // The decoder scales a word by its sure bits, which could round those of a deep fade to
        // zero. A retry has measured the noise well enough to tell which are sure.
        for (size_t column = 0; column < framing.n() && posterior; ++column)
            if (std::isfinite(word[column]))
                word[column] = std::clamp(word[column], -certainty, certainty);
        decode_status status;
        (failures < failures_before_haste ? thorough
                                          : word_decoder(framing.n(), rate, hasty_iterations))
            .decode(word, 1,
                    {payload, &status, nullptr, posterior ? d_decoded_word.data() : nullptr});
        failures = status.checks_hold ? 0 : failures + 1;
        for (size_t index = 0; index < share.sent() && posterior; ++index) {
            const float soft_bit = d_decoded_word[framing.column_of(share, index)];
            // A decoder that fails understates even what it was told.
            *posterior++ = status.checks_hold ? std::copysign(certainty, soft_bit)
                                              : soft_bit + soft_bits[index];
        }
        soft_bits += share.sent();
        payload += share.payload;
    }
}

} // namespace gr::softfec::wlan
