// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/link/burst.h"
#include "phy/link/code_book.h"
#include "phy/link/fading_equaliser.h"

#include <optional>
#include <utility>

namespace gr::softfec::link {

/// Fills in a burst's soft values, in the order in which they were sent.
void demap(burst& received, instruction_set simd);

/// Decodes, descrambles and checks. It keeps the decoder of each code that it has met.
///
/// If the CRC fails and the burst has its received symbols, further passes follow. In each, what
/// the decoder has found helps to measure the channel again and to cancel the echoes.
class payload_decoder
{
public:
    /// It reads the codes, and the settings that concern decoding.
    explicit payload_decoder(const receiver_settings& settings);

    /// Empty if the CRC fails. Rejects a burst with an unknown code, or with too few values.
    std::optional<frame> decode(const burst& received);

private:
    enum class purpose { bits, symbols, soft_output };

    /// What one pass has found of the code bits, in the order of the codewords.
    struct feedback {
        std::vector<float> extrinsic;
        std::vector<bool> is_settled; ///< by codeword
        double information = 0;       ///< in a bit of the codewords that are not
    };

    options settings_for(const any_code& code, purpose use) const;
    void check_decoder_settings(const std::vector<code>& own_codes) const;
    decoder& decoder_for(const code_description& code, purpose use);
    std::optional<frame> checked(const burst& received, const code_description& code) const;
    std::optional<frame> decode_in_passes(const burst& received, const code_description& code);
    void decode_unsettled(const code_description& code, const float* soft_bits, feedback& found);

    code_book d_codes;
    options d_chosen;
    int d_max_iterations;
    int d_most_passes;
    instruction_set d_simd;
    std::map<std::pair<uint16_t, purpose>, std::unique_ptr<decoder>> d_decoders;
    std::map<uint16_t, std::unique_ptr<encoder>> d_encoders;
    std::map<uint16_t, std::unique_ptr<demodulator>> d_msdd;
    std::optional<fading_equaliser> d_equaliser;
    std::vector<uint8_t> d_bits;
};

} // namespace gr::softfec::link
