// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/matrix/matrix_formats.h"

#include <utility>

namespace gr::softfec::ldpc {

parity_check_matrix matrix_of(const number_table& table, size_t lifting)
{
    if (table.rows == 0 || table.columns == 0)
        reject("the matrix is empty");
    if (lifting != 0) {
        if (table.rows * table.columns > size_t{1} << 22)
            reject("a table of ", table.rows, " by ", table.columns, " shifts is too large");
        std::vector<std::vector<int>> shifts(table.rows, std::vector<int>(table.columns));
        for (const auto& entry : table.entries)
            shifts[entry.row][entry.column] = entry.value;
        return parity_check_matrix::from_shifts(shifts, lifting);
    }
    std::vector<circulant> ones;
    for (const auto& entry : table.entries) {
        if (entry.value != 1)
            reject("row ", entry.row + 1, ", column ", entry.column + 1, " holds ", entry.value,
                   ", not 0 or 1; a table of shifts needs its lifting, as --lifting Z or "
                   "FILE:lifting=Z");
        ones.push_back({entry.row, entry.column, 0});
    }
    if (ones.empty())
        reject("the matrix has no ones");
    return parity_check_matrix(table.rows, table.columns, 1, std::move(ones))
        .with_largest_lifting();
}

} // namespace gr::softfec::ldpc
