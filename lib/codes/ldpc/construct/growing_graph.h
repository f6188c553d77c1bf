// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <limits>
#include <vector>

namespace gr::softfec::ldpc {

/// A Tanner graph under construction.
class growing_graph
{
public:
    static constexpr uint32_t unreachable = std::numeric_limits<uint32_t>::max();

    growing_graph(size_t rows, size_t columns) : d_columns_of(rows), d_rows_of(columns) {}

    void connect(uint32_t row, uint32_t column)
    {
        d_columns_of[row].push_back(column);
        d_rows_of[column].push_back(row);
    }

    size_t row_weight(size_t row) const { return d_columns_of[row].size(); }

    /// For each row, the number of rows before it on the shortest path from the column. A new edge
    /// to a row at distance d closes a cycle of 2 d + 2.
    const std::vector<uint32_t>& distances_from(uint32_t column)
    {
        d_distances.assign(d_columns_of.size(), unreachable);
        d_queue = d_rows_of[column];
        for (const uint32_t row : d_queue)
            d_distances[row] = 0;
        for (size_t next = 0; next < d_queue.size() && d_queue.size() < d_distances.size();
             ++next) {
            const uint32_t row = d_queue[next];
            for (const uint32_t through : d_columns_of[row])
                for (const uint32_t other : d_rows_of[through])
                    if (d_distances[other] == unreachable) {
                        d_distances[other] = d_distances[row] + 1;
                        d_queue.push_back(other);
                    }
        }
        return d_distances;
    }

private:
    std::vector<std::vector<uint32_t>> d_columns_of;
    std::vector<std::vector<uint32_t>> d_rows_of;
    std::vector<uint32_t> d_distances;
    std::vector<uint32_t> d_queue;
};

} // namespace gr::softfec::ldpc
