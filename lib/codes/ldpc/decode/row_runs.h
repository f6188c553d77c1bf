// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <vector>

namespace gr::softfec::ldpc {

/// Consecutive rows of one weight.
struct row_run {
    size_t weight;
    size_t count;
};

/// Runs are kept short, since a syndrome check can give up only between them.
inline std::vector<row_run> row_runs_of(const parity_check_matrix& matrix)
{
    constexpr size_t longest = 64;
    std::vector<row_run> runs;
    for (size_t row = 0; row < matrix.rows(); ++row) {
        const size_t weight = matrix.row(row).size();
        if (runs.empty() || runs.back().weight != weight || runs.back().count == longest)
            runs.push_back({weight, 0});
        ++runs.back().count;
    }
    return runs;
}

} // namespace gr::softfec::ldpc
