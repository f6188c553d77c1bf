// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/any_length_decoder.h"
#include "phy/wlan/format/bit_order.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <map>
#include <tuple>
#include <utility>

namespace gr::softfec::wlan {

/// Undoes field_encoder. It keeps the decoder or interleaver of each mode that it has met.
class field_decoder
{
public:
    explicit field_decoder(const receiver_settings& settings);

    /// The payload bits, valid until the next call. `posterior`, if given, gets the soft bits as
    /// they stand after decoding.
    const uint8_t* decode(const field& description, const float* soft_bits,
                          float* posterior = nullptr);

    /// The payload of a signal field, the first bit lowest.
    uint64_t decode_signal(const field& description, const float* soft_bits);

private:
    conv::any_length_decoder& data_decoder(code_rate rate, size_t bits, conv::decoding_rule rule);
    decoder& word_decoder(size_t n, code_rate rate, int iterations);
    const float* in_code_order(const field& description, const float* soft_bits);
    void decode_convolutional(const field& description, const float* soft_bits, float* posterior);
    void decode_ldpc(const ldpc_framing& framing, code_rate rate, const float* soft_bits,
                     float* posterior);

    receiver_settings d_settings;
    std::unique_ptr<conv::any_length_decoder> d_signal_decoder;
    /// By the rate's numerator and the rule; each with the most bits that it takes.
    std::map<std::pair<size_t, conv::decoding_rule>,
             std::pair<std::unique_ptr<conv::any_length_decoder>, size_t>>
        d_conv_decoders;
    bit_orders d_orders;
    std::map<std::tuple<size_t, size_t, int>, std::unique_ptr<decoder>> d_ldpc_decoders;
    std::vector<float> d_ordered;
    std::vector<float> d_posterior;
    std::vector<float> d_word;
    std::vector<float> d_decoded_word;
    std::vector<uint8_t> d_share; ///< of one encoder among several
    std::vector<uint8_t> d_bits;
};

} // namespace gr::softfec::wlan
