// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/soft_reed_solomon.h"
#include "phy/ccsds/detour_search.h"
#include "phy/ccsds/line_decoder.h"

namespace gr::softfec::ccsds {

/// Decodes the frame at one candidate.
class frame_decoder
{
public:
    frame_decoder(const format& form, double symbol_rate);

    /// Empty unless the code vouches for it. The slow passes are only for a likely candidate.
    std::optional<frame> decode(const float* symbols, const candidate& start, bool is_likely);

    /// The block code's word for the frame that was just found, without the randomiser.
    bit_string codeword();
    /// Whether that frame is one byte over and over, with the randomiser or without.
    bool is_constant() const;

private:
    void derandomise(const std::vector<float>& line);
    enum class effort { errors, erasures, detours };
    /// Returns how many more codewords it has decoded.
    size_t decode_codewords(effort method);
    bool decode_outer_code(bool is_likely, frame& result);

    const format& d_form;
    line_decoder d_line;
    std::vector<float> d_signs; ///< of the randomiser
    std::vector<float> d_soft_bits;
    bit_string d_bits;
    std::unique_ptr<decoder> d_block;
    std::unique_ptr<encoder> d_block_encoder;
    std::optional<algebraic::soft_reed_solomon> d_outer;
    std::optional<detour_search> d_detours;
    // A weak signal must not make the receiver fall behind, so each frame earns some tries.
    size_t d_tries_a_frame;
    size_t d_tries_left;
    std::vector<bool> d_is_decoded; ///< by codeword
    std::vector<uint8_t> d_bytes;   ///< of all codewords; with another code, of the frame
};

} // namespace gr::softfec::ccsds
