// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/bit_order.h"

#include <memory>
#include <utility>

namespace gr::softfec::wlan {

/// It keeps the encoder or interleaver of each mode that it has met.
class field_encoder
{
public:
    /// The coded bits, in their order on the air. `bits` is the payload, followed for the
    /// convolutional code by padding that fills the symbols; the tail replaces the first of that.
    std::vector<uint8_t> encode(const field& description, const std::vector<uint8_t>& bits);

private:
    std::vector<uint8_t> encode_ldpc(const ldpc_framing& framing, code_rate rate,
                                     const uint8_t* payload);

    std::map<std::pair<size_t, size_t>, std::unique_ptr<encoder>> d_ldpc_encoders;
    bit_orders d_orders;
};

} // namespace gr::softfec::wlan
