// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/engine.h"

#include <gnuradio/softfec/instruction_set.h>
#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <array>
#include <memory>

// Layered min-sum on bytes. For each row in turn, with P a posterior and R the row's message to it:
//
//     q = P - R;   P = q + (product of the other signs) * (corrected least other |q|);   R = P - q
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

using byte_engine = std::unique_ptr<engine<int8_t>>;

/// The definition that the vector engines match exactly.
byte_engine make_reference_min_sum(const parity_check_matrix& matrix,
                                   const min_sum_correction& correction);

/// Lanes across the rows of a circulant. No block may be a sum of circulants.
byte_engine make_one_codeword_min_sum(const parity_check_matrix& matrix,
                                      const min_sum_correction& correction, instruction_set set);

/// A frame in each lane.
byte_engine make_many_codeword_min_sum(const parity_check_matrix& matrix,
                                       const min_sum_correction& correction, instruction_set set);

} // namespace gr::softfec::ldpc
