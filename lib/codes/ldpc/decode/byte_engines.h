// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/decode/engine.h"

#include <gnuradio/softfec/instruction_set.h>
#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <array>
#include <memory>
#include <variant>

// Layered decoding on bytes. For each row in turn, with P a posterior and R the row's message to
// it:
//
//     q = P - R;   P = q + (product of the other signs) * (the rule's magnitude);   R = P - q
//
// Sums saturate. R records what was really added, not what was offered, so that a saturated
// posterior never loses more than it gained: that loss is what gives 8-bit decoders error floors.

namespace gr::softfec::ldpc {

/// Turns the least and second least magnitude of a row into its outputs. With
/// scaled(m) = (m * factor + 16) / 32, the edge that holds the least gets scaled(second) - offset,
/// and the others get scaled(least) - offset_by_gap[min(second - least, 15)]; neither below zero.
struct min_sum_correction {
    static constexpr int factor_bits = 5;
    static constexpr int unit_factor = 1 << factor_bits;

    uint8_t magnitude_limit = 0;
    uint8_t factor = unit_factor;
    uint8_t offset = 0;
    std::array<uint8_t, 16> offset_by_gap{};
};

/// Close to sum-product, whose sum of two magnitudes is
///
///     a (+) b = min(a, b) + ln(1 + exp(-(a + b))) - ln(1 + exp(-|a - b|))
///
/// A row is reduced to its least magnitude, its second least, and the sum of the rest. The least
/// edge gets second (+) rest, the second gets least (+) rest, and the others get the sum of all
/// three. The rest are large and many, so they take a cheaper sum: min(a, b, (a + b) / 2 - pull).
///
/// Its messages are large, so R is zero where P saturates. Otherwise one wrong message and one
/// recorded right one could turn a sure bit over, and a frame that is nearly right would fall
/// apart.
struct box_plus_rule {
    static constexpr float steps_per_llr = 6;
    /// ln(1 + exp(-x)) in those steps; zero beyond.
    static constexpr std::array<uint8_t, 16> correction{4, 4, 3, 3, 2, 2, 2, 2,
                                                        1, 1, 1, 1, 1, 1, 1};
    static constexpr uint8_t pull = 5;
    /// With less, a run of wrong bits of degree two can outvote the checks at its ends.
    static constexpr uint8_t magnitude_limit = 100;
    /// Stands in for the edges that a row of fewer than three lacks.
    static constexpr uint8_t certain = 128;
};

using check_rule = std::variant<min_sum_correction, box_plus_rule>;
using byte_engine = std::unique_ptr<engine<int8_t>>;

/// A matrix whose rows are updated a block row at a time. Where a block sums circulants, each reads
/// the same posteriors, and their changes are added.
struct layered_matrix {
    parity_check_matrix circulants;
    bool open_chain = false; ///< the last one of row 0 is not part of the code
};

/// Iterates on frames that take turns in the rows and columns of each circulant. Its words are
/// those of all frames together.
class circulant_engine : public engine<int8_t>
{
public:
    /// Goes on from these posteriors, but without the messages of the fresh frames.
    virtual void resume(const int8_t* posteriors, lane_set fresh) = 0;
};

/// There is no scalar one.
std::unique_ptr<circulant_engine> make_circulant_engine(const layered_matrix& matrix, size_t frames,
                                                        const check_rule& rule,
                                                        instruction_set set);

/// Lanes across the rows of a circulant. The engine keeps what it needs of the matrix.
byte_engine make_one_codeword_engine(const layered_matrix& matrix, const check_rule& rule,
                                     instruction_set set);

/// A frame in each lane, and a row at a time.
byte_engine make_many_codeword_engine(const parity_check_matrix& matrix, const check_rule& rule,
                                      instruction_set set);

/// Between those two: the rows of two to four frames fill the vectors that one would leave half
/// empty. It needs a vector instruction set.
constexpr size_t most_interleaved = 4;
byte_engine make_interleaved_engine(const parity_check_matrix& matrix, size_t frames,
                                    const check_rule& rule, instruction_set set);

/// The definitions that those match exactly. Without sums of circulants, they are equal.
namespace reference {
byte_engine make_one_codeword(const layered_matrix& matrix, const check_rule& rule);
byte_engine make_many_codewords(const parity_check_matrix& matrix, const check_rule& rule);
} // namespace reference

} // namespace gr::softfec::ldpc
