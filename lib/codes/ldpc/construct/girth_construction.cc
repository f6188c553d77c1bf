// SPDX-License-Identifier: GPL-3.0-or-later
// Matrices of column weight 2 with a given girth. Their rows are the vertices of a graph and their
// columns its edges, so a girth of g needs cycles of g / 2 edges.
//
// Growth starts from one such cycle. Each step joins a lightest vertex to the one farthest from it,
// by a path of new vertices if an edge would close too short a cycle. Once the vertices are used
// up, a step that finds no partner takes an edge out again.

#include <gnuradio/softfec/ldpc/construction.h>

#include "base/arithmetic.h"
#include "base/random.h"
#include "base/reject.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t max_columns = 20000;

/// Vertices visited by all searches: some seconds.
constexpr size_t max_effort = 200000000;

/// Moore's bound, which Alon, Hoory and Linial proved for an average degree too.
double least_vertices(double degree, size_t cycle)
{
    double paths = 0;
    for (size_t length = 0; length < cycle / 2; ++length)
        paths += std::pow(degree - 1, length);
    return cycle % 2 == 0 ? 2 * paths : 1 + degree * paths;
}

class growing_cycle_graph
{
public:
    growing_cycle_graph(size_t vertices, size_t edges, size_t cycle, uint64_t seed)
        : d_vertices(vertices), d_edges(edges), d_cycle(cycle), d_random(seed)
    {
    }

    bool has_effort_left(double share) const { return d_effort < share * max_effort; }

    /// One attempt, with no degree above the limit.
    bool grow(size_t max_degree)
    {
        d_max_degree = max_degree;
        // A larger aim spends the vertices sooner; they must be gone before the edges are.
        for (size_t aim = d_cycle; !spend_vertices(aim);)
            ++aim;
        for (size_t steps = 0; d_joined < d_edges; ++steps) {
            if (steps > 200 * d_edges || !has_effort_left(1))
                return false;
            const uint32_t from = lightest();
            const uint32_t to = farthest_from(from);
            if (d_distances[to] + 1 >= d_cycle && degree(to) < d_max_degree)
                join(from, to);
            else
                make_room();
        }
        return std::all_of(d_neighbours.begin(), d_neighbours.end(), [&](const auto& others) {
            return others.size() >= 2 && others.size() <= max_degree;
        });
    }

    parity_check_matrix matrix() const
    {
        std::vector<circulant> ones;
        for (uint32_t vertex = 0; vertex < d_vertices; ++vertex)
            for (const uint32_t other : d_neighbours[vertex])
                if (vertex < other) {
                    const uint32_t column = ones.size() / 2;
                    ones.insert(ones.end(), {{vertex, column, 0}, {other, column, 0}});
                }
        return {d_vertices, d_edges, 1, std::move(ones)};
    }

private:
    size_t degree(uint32_t vertex) const { return d_neighbours[vertex].size(); }

    void join(uint32_t a, uint32_t b)
    {
        d_neighbours[a].push_back(b);
        d_neighbours[b].push_back(a);
        ++d_joined;
    }

    void join_by_path(uint32_t from, uint32_t to, size_t new_vertices)
    {
        for (; new_vertices > 0; --new_vertices) {
            d_neighbours.emplace_back();
            join(from, d_neighbours.size() - 1);
            from = d_neighbours.size() - 1;
        }
        join(from, to);
    }

    bool spend_vertices(size_t aim)
    {
        d_neighbours.assign(1, {});
        d_joined = 0;
        join_by_path(0, 0, aim - 1);
        while (d_neighbours.size() < d_vertices) {
            if (d_joined + d_vertices - d_neighbours.size() == d_edges)
                return false;
            const uint32_t from = lightest();
            const uint32_t to = farthest_from(from);
            const size_t left = d_vertices - d_neighbours.size();
            const size_t level = d_distances[to] + 1;
            if (excess(d_cycle, level) > left || to == from) {
                // Too few for a path, so they start without edges.
                d_neighbours.resize(d_vertices);
                break;
            }
            join_by_path(from, to, std::min(excess(aim, level), left));
        }
        return true;
    }

    uint32_t lightest()
    {
        return best_of(d_neighbours.size(), d_random,
                       [&](size_t vertex) { return d_edges - degree(vertex); });
    }

    /// Among those with room for an edge. A vertex out of reach counts as the farthest.
    uint32_t farthest_from(uint32_t from)
    {
        const size_t out_of_reach = d_vertices;
        d_distances.assign(d_neighbours.size(), out_of_reach);
        d_distances[from] = 0;
        d_queue.assign(1, from);
        for (size_t next = 0; next < d_queue.size(); ++next)
            for (const uint32_t other : d_neighbours[d_queue[next]])
                if (d_distances[other] == out_of_reach) {
                    d_distances[other] = d_distances[d_queue[next]] + 1;
                    d_queue.push_back(other);
                }
        d_effort += d_neighbours.size();
        return best_of(d_neighbours.size(), d_random, [&](size_t vertex) {
            return std::pair(degree(vertex) < d_max_degree ? d_distances[vertex] : 0,
                             d_edges - degree(vertex));
        });
    }

    /// Mostly, another vertex with room is tried first.
    void make_room()
    {
        const uint32_t a = d_random.below(d_vertices);
        if (degree(a) == 0 || d_random.below(4) != 0)
            return;
        const uint32_t b = d_neighbours[a][d_random.below(degree(a))];
        for (const auto& [one, other] : {std::pair(a, b), std::pair(b, a)})
            d_neighbours[one].erase(
                std::find(d_neighbours[one].begin(), d_neighbours[one].end(), other));
        --d_joined;
    }

    size_t d_vertices;
    size_t d_edges;
    size_t d_cycle;
    random_generator d_random;
    size_t d_max_degree = 0;
    size_t d_effort = 0;
    size_t d_joined = 0;
    std::vector<std::vector<uint32_t>> d_neighbours;
    std::vector<size_t> d_distances;
    std::vector<uint32_t> d_queue;
};

} // namespace

parity_check_matrix make_with_girth(size_t rows, size_t columns, size_t girth, uint64_t seed)
{
    require_range("the number of columns", columns, size_t{3}, max_columns);
    require_range("the number of rows", rows, size_t{2}, columns - 1);
    if (girth < 4 || girth % 2 != 0)
        reject("a girth is even and at least 4, not ", girth);
    const double mean_degree = 2.0 * columns / rows;
    const size_t cycle = girth / 2;
    if (cycle > rows || (cycle > 2 && least_vertices(mean_degree, cycle) > rows + 1e-9))
        reject("no matrix with ", columns, " columns of weight 2 and ", rows,
               " rows has a girth of ", girth,
               "; lower the girth or the rate, or lengthen the code");

    // Rows of even weight first.
    growing_cycle_graph graph(rows, columns, cycle, seed);
    while (graph.has_effort_left(1))
        if (graph.grow(divide_up(2 * columns, rows) + (graph.has_effort_left(0.5) ? 0 : 1)))
            return graph.matrix();
    reject("found no matrix with ", columns, " columns of weight 2, ", rows,
           " rows and a girth of ", girth, "; try a lower girth, or another seed");
}

} // namespace gr::softfec::ldpc
