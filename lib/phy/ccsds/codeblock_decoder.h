// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/soft_reed_solomon.h"
#include "phy/ccsds/error_event_search.h"
#include "phy/ccsds/inner_decoder.h"

namespace gr::softfec::ccsds {

/// Decodes the codeblock, a frame with its parity, that follows one candidate for a marker.
class codeblock_decoder
{
public:
    codeblock_decoder(const format& form, double symbol_rate);

    /// Empty unless the code vouches for it. The slow passes are only for a likely candidate.
    std::optional<frame> decode(const float* symbols, const candidate& start, bool is_likely);

    /// The block code's word for the frame that was just found, without the randomiser.
    bit_string codeword();
    /// Whether that frame is one byte over and over, with the randomiser or without.
    bool is_constant() const;

private:
    void derandomise(const std::vector<float>& soft_bits);
    enum class effort { errors, erasures, events };
    /// Returns how many more codewords it has decoded.
    size_t decode_codewords(effort method);
    bool decode_outer_code(bool is_likely, frame& result);

    const format& d_form;
    inner_decoder d_inner;
    std::vector<float> d_signs; ///< of the randomiser
    std::vector<float> d_soft_bits;
    bit_string d_bits;
    std::unique_ptr<decoder> d_block;
    std::unique_ptr<encoder> d_block_encoder;
    std::optional<algebraic::soft_reed_solomon> d_outer;
    std::optional<error_event_search> d_event_search;
    // A weak signal must not make the receiver fall behind, so each frame earns some tries.
    size_t d_tries_a_frame;
    size_t d_tries_left;
    std::vector<bool> d_is_decoded; ///< by codeword
    std::vector<uint8_t> d_bytes;   ///< of all codewords; with another code, of the frame
};

} // namespace gr::softfec::ccsds
