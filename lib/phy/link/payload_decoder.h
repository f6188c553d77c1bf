// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/link/burst.h"
#include "phy/link/code_book.h"

#include <optional>
#include <utility>

namespace gr::softfec::link {

/// Fills in a burst's soft values.
void demap(burst& received, instruction_set simd);

/// Decodes, descrambles and checks. It keeps the decoder of each code that it has met.
class payload_decoder
{
public:
    payload_decoder(const std::vector<code>& own_codes, int max_iterations, instruction_set simd);

    /// Empty if the CRC fails. Rejects a burst with an unknown code, or with too few values.
    std::optional<frame> decode(const burst& received);

private:
    decoder& decoder_for(const code_description& code, demapping_need need);

    code_book d_codes;
    int d_max_iterations;
    instruction_set d_simd;
    std::map<std::pair<uint16_t, demapping_need>, std::unique_ptr<decoder>> d_decoders;
    std::map<uint16_t, std::unique_ptr<demodulator>> d_msdd;
    std::vector<uint8_t> d_bits;
};

} // namespace gr::softfec::link
