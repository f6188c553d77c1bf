// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/construction.h>

#include "base/random.h"
#include "base/reject.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

/// Edge e belongs to column e / column_weight, and fills place p of row p / row_weight. Exchanging
/// the places of two edges keeps all weights.
class edge_matching
{
public:
    /// Starts without double edges: neighbouring edges go to neighbouring rows.
    edge_matching(size_t columns, size_t column_weight, size_t row_weight)
        : d_column_weight(column_weight), d_row_weight(row_weight),
          d_places(columns * column_weight), d_edges(d_places.size())
    {
        for (size_t edge = 0; edge < size(); ++edge)
            put(edge, edge % rows() * row_weight + edge / rows());
    }

    size_t size() const { return d_places.size(); }
    size_t rows() const { return size() / d_row_weight; }
    uint32_t row_of(size_t edge) const { return d_places[edge] / d_row_weight; }
    uint32_t column_of(size_t edge) const { return edge / d_column_weight; }

    void exchange(size_t a, size_t b)
    {
        const size_t place_of_a = d_places[a];
        put(a, d_places[b]);
        put(b, place_of_a);
    }

    bool is_double(size_t edge) const { return count_in_row(column_of(edge), row_of(edge)) > 1; }

    size_t four_cycles_through(size_t edge) const
    {
        size_t cycles = 0;
        for (size_t i = 0; i < d_row_weight; ++i) {
            const size_t neighbour = column_of(d_edges[row_of(edge) * d_row_weight + i]);
            for (size_t j = 0; j < d_column_weight && neighbour != column_of(edge); ++j)
                if (const size_t own = column_of(edge) * d_column_weight + j; own != edge)
                    cycles += count_in_row(neighbour, row_of(own));
        }
        return cycles;
    }

private:
    void put(size_t edge, size_t place)
    {
        d_places[edge] = place;
        d_edges[place] = edge;
    }

    size_t count_in_row(size_t column, size_t row) const
    {
        const auto* first = &d_places[column * d_column_weight];
        return std::count_if(first, first + d_column_weight,
                             [&](uint32_t place) { return place / d_row_weight == row; });
    }

    size_t d_column_weight;
    size_t d_row_weight;
    std::vector<uint32_t> d_places;
    std::vector<uint32_t> d_edges;
};

void shuffle(edge_matching& matching, random_generator& random)
{
    for (size_t step = 0; step < 8 * matching.size(); ++step) {
        const size_t edge = step % matching.size();
        const size_t other = random.below(matching.size());
        matching.exchange(edge, other);
        if (matching.is_double(edge) || matching.is_double(other))
            matching.exchange(edge, other);
    }
}

/// Returns whether it met a four-cycle.
bool move_edges_off_four_cycles(edge_matching& matching, random_generator& random)
{
    bool met = false;
    for (size_t edge = 0; edge < matching.size(); ++edge) {
        const size_t cycles = matching.four_cycles_through(edge);
        if (cycles == 0)
            continue;
        met = true;
        const size_t other = random.below(matching.size());
        const size_t before = cycles + matching.four_cycles_through(other);
        matching.exchange(edge, other);
        if (matching.is_double(edge) || matching.is_double(other) ||
            matching.four_cycles_through(edge) + matching.four_cycles_through(other) > before)
            matching.exchange(edge, other);
    }
    return met;
}

} // namespace

parity_check_matrix make_regular(size_t columns, size_t column_weight, size_t row_weight,
                                 uint64_t seed)
{
    require_range("the number of columns", columns, size_t{2}, parity_check_matrix::max_size);
    require_range("the column weight", column_weight, size_t{1},
                  std::min<size_t>(32, parity_check_matrix::max_ones / columns));
    require_range("the row weight", row_weight, column_weight + 1, std::min<size_t>(columns, 256));
    if (columns * column_weight % row_weight != 0)
        reject(columns, " columns of weight ", column_weight, " do not fill whole rows of weight ",
               row_weight);

    random_generator random(seed);
    edge_matching matching(columns, column_weight, row_weight);
    shuffle(matching, random);
    const size_t pass_cost = matching.size() * row_weight * column_weight * column_weight;
    // A matrix so dense that one pass takes minutes cannot avoid four-cycles anyway.
    size_t passes = pass_cost > size_t{10000000000}
                        ? 0
                        : std::clamp<size_t>(size_t{500000000} / pass_cost, 2, 2000);
    while (passes > 0 && move_edges_off_four_cycles(matching, random))
        --passes;

    std::vector<circulant> ones;
    ones.reserve(matching.size());
    for (size_t edge = 0; edge < matching.size(); ++edge)
        ones.push_back({matching.row_of(edge), matching.column_of(edge), 0});
    return {matching.rows(), columns, 1, std::move(ones)};
}

} // namespace gr::softfec::ldpc
