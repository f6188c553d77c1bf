// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

// The same arguments and seed give the same matrix everywhere.

namespace gr::softfec::ldpc {

/// The length of the shortest cycle of the Tanner graph; zero if it has none.
SOFTFEC_API size_t girth(const parity_check_matrix& matrix);

/// A random matrix with exactly these weights, and no four-cycles where the size allows.
SOFTFEC_API parity_check_matrix make_regular(size_t columns, size_t column_weight,
                                             size_t row_weight, uint64_t seed);

/// Progressive edge growth: each new edge closes the longest cycle it can, at the lightest check.
/// The cost is about columns * ones.
SOFTFEC_API parity_check_matrix make_peg(size_t rows, const std::vector<size_t>& column_weights,
                                         uint64_t seed);

/// A matrix of column weight 2 with at least this girth, and rows as even as the search could make
/// them. Rejects a girth that cannot be had, or that some seconds of searching do not reach.
SOFTFEC_API parity_check_matrix make_with_girth(size_t rows, size_t columns, size_t girth,
                                                uint64_t seed);

/// The same base matrix at `factor` times the lifting. Each shift of the message part gains the
/// multiple of the old lifting that closes the longest cycle; the parity part stays as it is.
SOFTFEC_API parity_check_matrix lift_further(const parity_check_matrix& matrix, size_t factor,
                                             uint64_t seed);

} // namespace gr::softfec::ldpc
