// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/any_length_decoder.h"
#include "phy/ccsds/marker_search.h"

namespace gr::softfec::ccsds {

/// Undoes the convolutional code and the precoder, for the bits from one marker on.
class inner_decoder
{
public:
    /// Tuned: the bits after those that are wanted, which help to decide them. For the usual code,
    /// that is nine constraint lengths.
    static constexpr size_t lookahead = 64;

    inner_decoder(const format& form, size_t bits);

    /// Soft bits; after Viterbi, they all have the same magnitude.
    const std::vector<float>& decode(const float* symbols, const candidate& start);

    bool can_refine() const { return d_soft_decoder != nullptr; }

    /// The same bits again, with their reliabilities. `known` has 1 or -1 for each bit that is
    /// certain, and 0 for the others.
    const std::vector<float>& refine(const std::vector<int8_t>& known);

private:
    void undo_precoding(bool is_soft);

    bool d_differential;
    size_t d_bits;
    size_t d_lead; ///< erased steps before the first, since its state is not known
    size_t d_outputs;
    std::unique_ptr<decoder> d_viterbi;
    std::unique_ptr<conv::any_length_decoder> d_soft_decoder;
    std::vector<float> d_symbols;
    bit_string d_path;
    std::vector<float> d_levels; ///< before the precoding is undone, with the lead
    std::vector<float> d_result;
};

} // namespace gr::softfec::ccsds
