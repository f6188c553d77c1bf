// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/decode/byte_engines.h"

#include <optional>

// DVB's codes end in an accumulator: check i holds the parity bits i and i - 1. With q block rows,
// check and parity bit i become lane i / q of block i % q, and the matrix becomes quasi-cyclic,
// except that the circulant which closes the chain lacks one edge.

namespace gr::softfec::ldpc {

constexpr size_t accumulator_lifting = 360;

/// The matrix in that order; empty if it is not of this kind.
std::optional<layered_matrix> find_accumulator_form(const parity_check_matrix& matrix);

/// The reverse, from the circulants of the message columns.
parity_check_matrix from_accumulator_form(size_t block_rows, size_t message_blocks,
                                          const std::vector<circulant>& circulants);

/// Lets an engine for the form take and give words in the order of the matrix.
byte_engine in_matrix_order(byte_engine inner, const parity_check_matrix& matrix,
                            instruction_set set);

} // namespace gr::softfec::ldpc
