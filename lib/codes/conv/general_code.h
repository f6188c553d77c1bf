// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/shared/elastic_coder.h"

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/conv/decoder.h>

#include <optional>
#include <string_view>
#include <vector>

namespace gr::softfec::conv {

enum class frame_mode { terminated, tail_biting, truncated, stream };

constexpr size_t max_trellis_memory = 8;
constexpr size_t max_outputs = 6;

/// The graph of a sum-product decoder has a plane for each digit of the pattern.
constexpr size_t max_short_pattern = 32;

/// Any feed-forward code with one input. A state is the last inputs, the newest lowest.
struct general_code {
    std::string name;
    std::vector<uint64_t> generators; ///< with the coefficient of D^i in bit i
    uint32_t inverted = 0;            ///< a bit for each generator
    size_t memory = 0;
    frame_mode mode = frame_mode::terminated;
    frame_sizes sizes{};
    size_t k = 0;

    /// A tail leads back to this state.
    uint32_t start_state = 0;
    /// What the decoder expects after the tail.
    std::optional<uint32_t> end_state = 0;

    /// A bit for each generator, from the state before a step and its input below that.
    uint32_t outputs_of(uint64_t history) const;

    /// For a code with two generators.
    polynomial_pair pair() const { return {generators[0], generators[1]}; }
};

/// The public class `code` only names some of these codes; all work is done on this form.
general_code generalised(const code& classic);

/// 802.11's code at rate 1/2, 2/3, 3/4 or 5/6.
general_code wifi_code(code_rate rate, size_t k);

/// "conv-1/2" or its kin if the generators and the pattern are 802.11's, and otherwise empty.
std::string_view wifi_name_of(const general_code& code);

/// Whether it has two generators, a zero tail and a short pattern, as all decoders but the general
/// Viterbi need.
bool is_terminated_pair(const general_code& code);

/// The check of least degree, for two generators.
inline polynomial_pair basic_check(const general_code& code)
{
    return {code.generators[1], code.generators[0]};
}

/// The same code for the coders that bear the family's name, whose frames always have k bits.
/// Rejects a code of another family.
SOFTFEC_API any_code with_fixed_frames(const any_code& code);

/// Null if the code is of another family.
const general_code* general_form(const any_code& code);

/// From the options of a SPEC that starts with "conv:".
general_code parse_general_code(const options& given);

/// Rejects a constraint length or a rate that Viterbi's kernel does not have.
void check_trellis_size(size_t constraint_length, size_t outputs);

/// Remarks on the mirror image of a well-known code.
void remark_if_mirrored(const std::string& spelling, const std::vector<uint64_t>& generators);

/// Those of the class `code` are not elastic: in FECAPI, their packets are cut into frames of k.
std::unique_ptr<encoder> make_encoder(const general_code& code, bool elastic);
std::unique_ptr<decoder> make_decoder(const general_code& code, const decoder_settings& settings,
                                      bool elastic = true);

} // namespace gr::softfec::conv
