// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include "base/reject.h"
#include "codes/ldpc/matrix/shift_tables.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

/// Whether each row of a block is the one before it, turned by one place.
bool has_lifting(const parity_check_matrix& matrix, size_t lifting)
{
    std::vector<uint32_t> turned;
    std::vector<uint32_t> next;
    for (size_t row = 0; row < matrix.rows(); ++row) {
        if ((row + 1) % lifting == 0)
            continue;
        turned.clear();
        for (const uint32_t column : matrix.row(row))
            turned.push_back(column - column % lifting + (column + 1) % lifting);
        next.assign(matrix.row(row + 1).begin(), matrix.row(row + 1).end());
        std::sort(turned.begin(), turned.end());
        std::sort(next.begin(), next.end());
        if (turned != next)
            return false;
    }
    return true;
}

} // namespace

parity_check_matrix::parity_check_matrix(size_t block_rows, size_t block_columns, size_t lifting,
                                         std::vector<circulant> circulants)
    : d_columns(block_columns * lifting), d_lifting(lifting), d_circulants(std::move(circulants))
{
    require_range("the lifting", lifting, size_t{1}, max_size);
    require_range("the number of rows", block_rows, size_t{1}, max_size / lifting);
    require_range("the number of columns", block_columns, size_t{1}, max_size / lifting);
    require_range("the number of ones", d_circulants.size() * lifting, size_t{1}, max_ones);

    const auto key = [](const circulant& c) { return std::tie(c.row, c.column, c.shift); };
    const auto precedes = [&](const circulant& a, const circulant& b) { return key(a) < key(b); };
    if (!std::is_sorted(d_circulants.begin(), d_circulants.end(), precedes))
        std::sort(d_circulants.begin(), d_circulants.end(), precedes);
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
            for (auto block = first; block != last; ++block) {
                const size_t turned = i + block->shift;
                d_ones.push_back(block->column * lifting + turned -
                                 (turned < lifting ? 0 : lifting));
            }
            d_row_starts.push_back(d_ones.size());
        }
        first = last;
    }
}

parity_check_matrix parity_check_matrix::from_shifts(const std::vector<std::vector<int>>& shifts,
                                                     size_t lifting)
{
    require_range("the lifting", lifting, size_t{1}, max_size);
    if (const auto table = from_listed_blocks(shifts, lifting))
        return from_shifts(*table, lifting);
    // Other standards have other rules for a smaller lifting, so their shifts must fit as they are.
    const bool wraps = has_shape_of_base_graph(shifts);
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
                circulants.push_back(
                    {row, column, static_cast<uint32_t>(wraps ? shift % lifting : shift)});
        }
    }
    return {shifts.size(), block_columns, lifting, std::move(circulants)};
}

size_t parity_check_matrix::max_row_weight() const
{
    size_t most = 0;
    for (size_t index = 0; index < rows(); index += d_lifting)
        most = std::max(most, row(index).size());
    return most;
}

parity_check_matrix parity_check_matrix::with_largest_lifting() const
{
    const size_t common = std::gcd(rows(), columns());
    for (uint32_t lifting = common; lifting > d_lifting; --lifting) {
        if (common % lifting != 0 || !has_lifting(*this, lifting))
            continue;
        std::vector<circulant> circulants;
        for (uint32_t block_row = 0; block_row < rows() / lifting; ++block_row)
            for (const uint32_t column : row(block_row * lifting))
                circulants.push_back({block_row, column / lifting, column % lifting});
        return {rows() / lifting, columns() / lifting, lifting, std::move(circulants)};
    }
    return *this;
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
