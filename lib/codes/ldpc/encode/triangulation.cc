// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/encode/triangulation.h"

#include <algorithm>
#include <set>
#include <utility>

namespace gr::softfec::ldpc {

triangulation triangulate(const parity_check_matrix& matrix, size_t first_column)
{
    const parity_check_matrix by_column = matrix.transposed();
    std::vector<bool> open(matrix.columns(), true);
    std::fill_n(open.begin(), first_column, false);
    const auto is_open = [&](uint32_t column) -> bool { return open[column]; };

    std::vector<uint32_t> open_count(matrix.rows());
    std::set<std::pair<uint32_t, uint32_t>> rows_by_open_count;
    for (uint32_t row = 0; row < matrix.rows(); ++row) {
        open_count[row] = std::count_if(matrix.row(row).begin(), matrix.row(row).end(), is_open);
        rows_by_open_count.emplace(open_count[row], row);
    }

    // The row with the fewest open columns gives one of them; the others are taken as known.
    triangulation result;
    while (!rows_by_open_count.empty()) {
        const auto [count, row] = rows_by_open_count.extract(rows_by_open_count.begin()).value();
        if (count == 0) {
            result.gap_rows.push_back(row);
            continue;
        }
        uint32_t pivot = 0;
        for (const uint32_t column : matrix.row(row)) {
            if (!open[column])
                continue;
            open[column] = false;
            pivot = column;
            for (const uint32_t other : by_column.row(column))
                if (rows_by_open_count.erase({open_count[other], other}) != 0)
                    rows_by_open_count.emplace(--open_count[other], other);
        }
        result.pivots.push_back({row, pivot});
    }
    return result;
}

} // namespace gr::softfec::ldpc
