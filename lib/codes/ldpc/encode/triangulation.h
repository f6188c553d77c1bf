// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <memory>
#include <vector>

namespace gr::softfec::ldpc {

/// An approximate lower-triangular form of H (Richardson and Urbanke).
struct triangulation {
    struct pivot {
        uint32_t row;
        uint32_t column;
    };

    /// In order: each row gives its column from earlier pivots and columns that are no pivot.
    std::vector<pivot> pivots;
    /// The gap: rows that gave no column.
    std::vector<uint32_t> gap_rows;
};

/// Takes pivots from the columns at and after `first_column`. Greedy, in about linear time.
triangulation triangulate(const parity_check_matrix& matrix, size_t first_column);

/// A `Solver(matrix, first_parity)` that has the message in the first columns, where it can.
template <class Solver, class Matrix>
std::unique_ptr<Solver> solver_with_message_first(const Matrix& matrix)
{
    const size_t least_k = excess(matrix.columns(), matrix.rows());
    auto solver = std::make_unique<Solver>(matrix, least_k);
    // With redundant rows, k is known only now, and pivots may have landed among the first k.
    const size_t k = solver->message_columns().size();
    if (k != least_k && solver->message_columns().back() != k - 1)
        return std::make_unique<Solver>(matrix, k);
    return solver;
}

} // namespace gr::softfec::ldpc
