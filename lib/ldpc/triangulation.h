// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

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

} // namespace gr::softfec::ldpc
