// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/soft_reed_solomon.h"
#include "phy/ccsds/line_decoder.h"

namespace gr::softfec::ccsds {

/// Decodes the frame at one candidate.
class frame_decoder
{
public:
    explicit frame_decoder(const format& form);

    /// Empty unless the code vouches for it. The slow passes are only for a likely candidate.
    std::optional<frame> decode(const float* symbols, const candidate& start, bool is_likely);

private:
    void derandomise(const std::vector<float>& line);
    /// Returns how many more codewords it has decoded.
    size_t decode_codewords(bool guess_erasures);
    bool decode_outer_code(bool is_likely, frame& result);
    bool is_idle() const;

    const format& d_form;
    line_decoder d_line;
    std::vector<float> d_signs; ///< of the randomiser
    std::vector<float> d_soft_bits;
    bit_string d_bits;
    std::unique_ptr<decoder> d_block;
    std::optional<algebraic::soft_reed_solomon> d_outer;
    std::vector<bool> d_is_decoded; ///< by codeword
    std::vector<uint8_t> d_bytes;   ///< of all codewords
};

} // namespace gr::softfec::ccsds
