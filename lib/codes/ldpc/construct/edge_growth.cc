// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/construction.h>

#include "base/arithmetic.h"
#include "base/random.h"
#include "base/reject.h"
#include "codes/ldpc/construct/growing_graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

/// A few minutes of searching.
constexpr double max_search_steps = 2e10;

} // namespace

parity_check_matrix make_peg(size_t rows, const std::vector<size_t>& column_weights, uint64_t seed)
{
    const size_t columns = column_weights.size();
    require_range("the number of columns", columns, size_t{2}, parity_check_matrix::max_size);
    require_range("the number of rows", rows, size_t{1}, columns - 1);
    for (const size_t weight : column_weights)
        require_range("a column weight", weight, size_t{1}, rows);
    const double edges = std::accumulate(column_weights.begin(), column_weights.end(), 0.0);
    if (edges * edges > max_search_steps)
        reject("progressive edge growth is limited to ", std::floor(std::sqrt(max_search_steps)),
               " ones, not ", edges, "; lift a smaller matrix instead");

    // Light columns go first, while long cycles are still to be had.
    std::vector<uint32_t> order(columns);
    std::iota(order.rbegin(), order.rend(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](uint32_t a, uint32_t b) { return column_weights[a] < column_weights[b]; });

    random_generator random(seed);
    growing_graph graph(rows, columns);
    std::vector<circulant> ones;
    for (const uint32_t column : order) {
        for (size_t edge = 0; edge < column_weights[column]; ++edge) {
            const std::vector<uint32_t>& distances = graph.distances_from(column);
            const uint32_t row = best_of(rows, random, [&](size_t candidate) {
                return std::pair(distances[candidate], columns - graph.row_weight(candidate));
            });
            graph.connect(row, column);
            ones.push_back({row, column, 0});
        }
    }
    return {rows, columns, 1, std::move(ones)};
}

parity_check_matrix lift_further(const parity_check_matrix& matrix, size_t factor, uint64_t seed)
{
    require_range(
        "the factor", factor, size_t{1},
        std::min(parity_check_matrix::max_size / std::max(matrix.rows(), matrix.columns()),
                 parity_check_matrix::max_ones / matrix.ones()));
    std::vector<circulant> blocks = matrix.circulants();
    if (static_cast<double>(blocks.size() * matrix.ones() * factor) > max_search_steps)
        reject("a matrix of ", blocks.size(), " circulants is too large to lift by ", factor);
    const size_t lifting = matrix.lifting() * factor;
    const size_t message_blocks = excess(matrix.columns(), matrix.rows()) / matrix.lifting();
    std::stable_sort(blocks.begin(), blocks.end(),
                     [](const circulant& a, const circulant& b) { return a.column > b.column; });

    random_generator random(seed);
    growing_graph graph(matrix.rows() * factor, matrix.columns() * factor);
    for (circulant& block : blocks) {
        if (block.column < message_blocks) {
            const std::vector<uint32_t>& distances = graph.distances_from(block.column * lifting);
            block.shift += matrix.lifting() * best_of(factor, random, [&](size_t multiple) {
                               const size_t shift = block.shift + multiple * matrix.lifting();
                               return distances[block.row * lifting + (lifting - shift) % lifting];
                           });
        }
        for (size_t i = 0; i < lifting; ++i)
            graph.connect(block.row * lifting + i,
                          block.column * lifting + (i + block.shift) % lifting);
    }
    return {matrix.rows() / matrix.lifting(), matrix.columns() / matrix.lifting(), lifting,
            std::move(blocks)};
}

} // namespace gr::softfec::ldpc
