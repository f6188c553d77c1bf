// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/frame_decoder.h"
#include "phy/wlan/field.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <map>
#include <tuple>
#include <utility>

namespace gr::softfec::wlan {

/// Undoes encode_field. It keeps the decoder or interleaver of each mode that it has met.
class field_decoder
{
public:
    explicit field_decoder(const receiver_settings& settings);

    /// The payload bits, valid until the next call.
    const uint8_t* decode(const field& description, const float* soft_bits);

    /// The payload of a signal field, the first bit lowest.
    uint64_t decode_signal(const field& description, const float* soft_bits);

private:
    conv::frame_decoder& data_decoder(code_rate rate, size_t bits);
    decoder& word_decoder(size_t n, code_rate rate, int iterations);
    void decode_convolutional(const field& description, const float* soft_bits,
                              conv::frame_decoder& decoder);
    void decode_ldpc(const ldpc_framing& framing, code_rate rate, const float* soft_bits);

    receiver_settings d_settings;
    std::unique_ptr<conv::frame_decoder> d_signal_decoder;
    /// Each with the most bits that it takes.
    std::map<size_t, std::pair<std::unique_ptr<conv::frame_decoder>, size_t>> d_conv_by_numerator;
    std::map<std::pair<const tone_plan*, modulation>, std::vector<uint16_t>> d_interleavers;
    std::map<std::tuple<size_t, size_t, int>, std::unique_ptr<decoder>> d_ldpc_decoders;
    std::vector<float> d_ordered;
    std::vector<uint8_t> d_bits;
};

} // namespace gr::softfec::wlan
