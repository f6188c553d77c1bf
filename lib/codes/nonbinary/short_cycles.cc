// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/nonbinary/short_cycles.h"

#include <gnuradio/softfec/ldpc/construction.h>

#include <algorithm>
#include <utility>

namespace gr::softfec::nonbinary {
namespace {

constexpr size_t max_cycles = 100000;
constexpr size_t max_steps = 200000000;

/// Finds each cycle once: from its lowest row, which it leaves by the lower of its two entries.
class cycle_finder
{
public:
    explicit cycle_finder(const parity_check_matrix& matrix)
        : d_matrix(matrix), d_edges_of(matrix.columns()), d_row_used(matrix.rows()),
          d_column_used(matrix.columns())
    {
        for (uint32_t edge = 0; edge < matrix.entries().size(); ++edge)
            d_edges_of[matrix.entries()[edge].column].push_back(edge);
    }

    void find(size_t length)
    {
        d_length = length;
        for (d_first_row = 0; d_first_row < d_matrix.rows(); ++d_first_row) {
            d_path.assign(1, 0);
            leave(d_first_row);
        }
    }

    std::vector<cycle> found;

private:
    void leave(uint32_t row)
    {
        d_row_used[row] = true;
        for (uint32_t edge = d_matrix.row_start(row); edge < d_matrix.row_start(row + 1); ++edge) {
            const uint32_t column = d_matrix.entries()[edge].column;
            if (d_column_used[column] || d_steps > max_steps || found.size() >= max_cycles)
                continue;
            d_column_used[column] = true;
            d_path.push_back(edge);
            for (const uint32_t next : d_edges_of[column])
                enter(next);
            d_path.pop_back();
            d_column_used[column] = false;
        }
        d_row_used[row] = false;
    }

    void enter(uint32_t edge)
    {
        ++d_steps;
        const uint32_t row = d_matrix.entries()[edge].row;
        if (d_path.size() == d_length) {
            if (row == d_first_row && edge > d_path[1]) {
                d_path[0] = edge;
                found.push_back(d_path);
            }
        } else if (row > d_first_row && !d_row_used[row]) {
            d_path.push_back(edge);
            leave(row);
            d_path.pop_back();
        }
    }

    const parity_check_matrix& d_matrix;
    std::vector<std::vector<uint32_t>> d_edges_of;
    std::vector<bool> d_row_used;
    std::vector<bool> d_column_used;
    cycle d_path;
    size_t d_length = 0;
    uint32_t d_first_row = 0;
    size_t d_steps = 0;
};

} // namespace

std::vector<cycle> short_cycles(const parity_check_matrix& matrix)
{
    cycle_finder finder(matrix);
    const size_t girth = ldpc::girth(matrix.pattern());
    constexpr size_t longest = 256; // the search recurses as deep as a cycle is long
    for (size_t length = girth; girth != 0 && length <= std::min(girth + 4, longest); length += 2)
        finder.find(length);
    return std::move(finder.found);
}

} // namespace gr::softfec::nonbinary
