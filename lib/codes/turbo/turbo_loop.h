// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/constituent_kernel.h"
#include "codes/turbo/interleavers.h"

#include <functional>

namespace gr::softfec::turbo {

/// The two constituent decoders, and the messages between them and the symbols.
///
/// Where a symbol carries a data bit with its own parity, the decoder that owns the parity weighs
/// the two together. Otherwise the bits are weighed apart.
class turbo_loop
{
public:
    /// Brings the evidence of each symbol up to date before a half-iteration. It may call priors().
    using evidence_source = std::function<const pair_weights*(int half_iteration)>;

    turbo_loop(const code& code, symbol_layout layout, const decoder_settings& settings);

    /// Decodes the first `frames` lanes.
    void run(const evidence_source& evidence, size_t frames, const decoder_output& output);

    /// What the decoders say of each symbol.
    const pair_weights* priors();

private:
    bit_weights data_prior(size_t pair) const
    {
        return normalised<2>(
            {d_data[0][pair][0] * d_data[1][pair][0], d_data[0][pair][1] * d_data[1][pair][1]});
    }
    void half_iteration_paired(size_t index, const pair_weights* evidence);
    void half_iteration_split(size_t index, const pair_weights* evidence);
    void note_posterior(size_t time, size_t pair, bool owns_parity);
    /// Whether each lane's decisions are sure, and as they were after the last half-iteration.
    std::array<bool, batch_lanes> settled() const;
    void write(size_t lane, const decoder_output& output, decode_status status) const;

    size_t d_k;
    decoder_settings d_settings;
    constituent_kernel d_decode;
    std::array<constituent, 2> d_parts;
    symbol_layout d_layout;
    bool d_paired;
    permutation d_symbol_with_data;
    permutation d_symbol_with_parity;

    // What the decoders say, by pair.
    std::array<std::vector<bit_weights>, 2> d_data; ///< paired: from the one that lacks the parity
    std::vector<bit_weights> d_parity;              ///< split
    std::vector<pair_weights> d_joint;              ///< paired: from the one that owns the parity
    std::vector<bit_weights> d_posteriors;
    std::vector<bit_weights> d_last_posteriors;
    std::vector<pair_weights> d_pair_posteriors; ///< empty unless the soft codeword is wanted

    std::vector<pair_weights> d_priors;
    std::vector<pair_weights> d_inputs;
    std::vector<pair_weights> d_outputs;
    std::vector<std::array<bit_weights, 2>> d_factors; ///< split: each input's data and parity part
    std::vector<lane_values> d_scratch;
};

} // namespace gr::softfec::turbo
