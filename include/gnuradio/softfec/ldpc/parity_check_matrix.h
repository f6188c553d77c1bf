// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::softfec::ldpc {

/// A shifted identity block: its row i has a one in its column (i + shift) mod lifting.
struct circulant {
    uint32_t row;
    uint32_t column;
    uint32_t shift;
};

/// A sparse binary matrix H, held both as circulants and as the columns of each row. A matrix with
/// no quasi-cyclic structure has a lifting of 1.
class SOFTFEC_API parity_check_matrix
{
public:
    static constexpr size_t max_size = size_t{1} << 20; ///< rows or columns
    static constexpr size_t max_ones = size_t{1} << 23;

    /// The columns of one row.
    struct row_view {
        const uint32_t* first;
        const uint32_t* last;

        const uint32_t* begin() const { return first; }
        const uint32_t* end() const { return last; }
        size_t size() const { return last - first; }
    };

    /// A block may be the sum of several circulants with different shifts.
    parity_check_matrix(size_t block_rows, size_t block_columns, size_t lifting,
                        std::vector<circulant> circulants);

    /// From a table of shifts, in which -1 is a zero block.
    static parity_check_matrix from_shifts(const std::vector<std::vector<int>>& shifts,
                                           size_t lifting);

    size_t rows() const { return d_row_starts.size() - 1; }
    size_t columns() const { return d_columns; }
    size_t ones() const { return d_ones.size(); }
    size_t lifting() const { return d_lifting; }

    /// Sorted by row, then column.
    const std::vector<circulant>& circulants() const { return d_circulants; }

    row_view row(size_t index) const
    {
        return {d_ones.data() + d_row_starts[index], d_ones.data() + d_row_starts[index + 1]};
    }

    size_t max_row_weight() const;
    parity_check_matrix transposed() const;

    /// The same matrix, described with the largest circulants that fit it.
    parity_check_matrix with_largest_lifting() const;

private:
    size_t d_columns;
    size_t d_lifting;
    std::vector<circulant> d_circulants;
    std::vector<uint32_t> d_row_starts;
    std::vector<uint32_t> d_ones;
};

} // namespace gr::softfec::ldpc
