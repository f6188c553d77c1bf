// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include "common/reject.h"

#include <algorithm>
#include <tuple>

namespace gr::softfec::ldpc {

parity_check_matrix::parity_check_matrix(size_t block_rows, size_t block_columns, size_t lifting,
                                         std::vector<circulant> circulants)
    : d_columns(block_columns * lifting), d_lifting(lifting), d_circulants(std::move(circulants))
{
    require_range("the lifting", lifting, size_t{1}, max_size);
    require_range("the number of rows", block_rows, size_t{1}, max_size / lifting);
    require_range("the number of columns", block_columns, size_t{1}, max_size / lifting);
    require_range("the number of ones", d_circulants.size() * lifting, size_t{1}, max_ones);

    const auto key = [](const circulant& c) { return std::tie(c.row, c.column, c.shift); };
    std::sort(d_circulants.begin(), d_circulants.end(),
              [&](const circulant& a, const circulant& b) { return key(a) < key(b); });
    for (size_t i = 0; i < d_circulants.size(); ++i) {
        const circulant& block = d_circulants[i];
        if (block.row >= block_rows || block.column >= block_columns)
            reject("row ", block.row, ", column ", block.column, " is outside a matrix of ",
                   block_rows, " by ", block_columns);
        if (block.shift >= lifting)
            reject("the shift ", block.shift, " in row ", block.row, ", column ", block.column,
                   " is not below the lifting, ", lifting);
        if (i > 0 && key(block) == key(d_circulants[i - 1]))
            reject("row ", block.row, " lists column ", block.column, " twice");
    }

    d_ones.reserve(d_circulants.size() * lifting);
    d_row_starts.push_back(0);
    auto first = d_circulants.begin();
    for (size_t block_row = 0; block_row < block_rows; ++block_row) {
        const auto last = std::find_if(first, d_circulants.end(),
                                       [&](const circulant& c) { return c.row != block_row; });
        for (size_t i = 0; i < lifting; ++i) {
            for (auto block = first; block != last; ++block)
                d_ones.push_back(block->column * lifting + (i + block->shift) % lifting);
            d_row_starts.push_back(d_ones.size());
        }
        first = last;
    }
}

parity_check_matrix parity_check_matrix::from_shifts(const std::vector<std::vector<int>>& shifts,
                                                     size_t lifting)
{
    const size_t block_columns = shifts.empty() ? 0 : shifts.front().size();
    std::vector<circulant> circulants;
    for (uint32_t row = 0; row < shifts.size(); ++row) {
        if (shifts[row].size() != block_columns)
            reject("row ", row, " has ", shifts[row].size(), " shifts, but row 0 has ",
                   block_columns);
        for (uint32_t column = 0; column < block_columns; ++column) {
            const int shift = shifts[row][column];
            if (shift < -1)
                reject("the shift ", shift, " in row ", row, ", column ", column,
                       " is negative; a zero block is -1");
            if (shift >= 0)
                circulants.push_back({row, column, static_cast<uint32_t>(shift)});
        }
    }
    return {shifts.size(), block_columns, lifting, std::move(circulants)};
}

parity_check_matrix parity_check_matrix::transposed() const
{
    std::vector<circulant> flipped;
    flipped.reserve(d_circulants.size());
    for (const circulant& block : d_circulants)
        flipped.push_back({block.column, block.row,
                           static_cast<uint32_t>((d_lifting - block.shift) % d_lifting)});
    return {columns() / d_lifting, rows() / d_lifting, d_lifting, std::move(flipped)};
}

} // namespace gr::softfec::ldpc
