// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/nonbinary/code.h>

namespace gr::softfec::nonbinary {

/// Ordered-statistics decoding of the binary image (Fossorier and Lin). The k most reliable
/// independent bits fix a codeword; the search tries all that differ from it in at most `order` of
/// those bits, about k^order / order! words.
class ordered_statistics
{
public:
    /// Rejects a code that is too long for the order.
    ordered_statistics(const code& code, int order);

    /// Replaces `word`, if `is_codeword` says that it is none or a likelier one is found.
    /// `soft_bits` order the n bits; the q log-likelihoods of each column judge the candidates.
    void improve(const float* soft_bits, const float* log_likelihoods, bool is_codeword,
                 uint8_t* word);

private:
    /// A word has a byte for each symbol, and fills `d_stride` of these.
    using chunk = uint64_t;

    bool has_bit(const chunk* word, size_t bit) const;
    void add(const chunk* a, const chunk* b, chunk* sum) const;
    void reduce_to_reliable_basis(const float* soft_bits);
    float log_likelihood(const uint8_t* word) const;
    void search(size_t depth, size_t first_row);

    size_t d_columns;
    size_t d_symbol_bits;
    size_t d_rows;
    size_t d_stride;
    size_t d_order;
    std::vector<chunk> d_generator;
    std::vector<chunk> d_basis;      ///< the generator, with a unit column at each reliable bit
    std::vector<chunk> d_candidates; ///< one for each depth of the search
    std::vector<uint32_t> d_by_reliability;

    const float* d_log_likelihoods = nullptr;
    uint8_t* d_best = nullptr;
    float d_best_score = 0;
};

} // namespace gr::softfec::nonbinary
