// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/shared/elastic_coder.h"

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/conv/decoder.h>

#include <optional>
#include <vector>

namespace gr::softfec::conv {

enum class frame_mode { terminated, tail_biting, truncated, stream };

constexpr size_t max_trellis_memory = 8;
constexpr size_t max_outputs = 6;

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
};

general_code generalised(const code& classic);

/// The same code without its inversions, if the class `code` can describe it.
std::optional<code> classic_form(const general_code& general);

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

/// It is elastic.
std::unique_ptr<decoder> make_decoder(const general_code& code, const decoder_settings& settings);

} // namespace gr::softfec::conv
