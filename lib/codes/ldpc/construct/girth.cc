// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/construction.h>

#include <limits>

namespace gr::softfec::ldpc {
namespace {

/// Nodes are the columns, then the rows. Those on no cycle are pruned as others are removed, which
/// keeps a search over trees and long chains from taking quadratic time.
class shrinking_graph
{
public:
    explicit shrinking_graph(const parity_check_matrix& matrix)
        : d_by_row(matrix), d_by_column(matrix.transposed()),
          d_nodes(matrix.columns() + matrix.rows())
    {
        for (uint32_t node = 0; node < d_nodes.size(); ++node)
            for_neighbours(node, [&](uint32_t) { ++d_nodes[node].degree; });
        for (uint32_t node = 0; node < d_nodes.size(); ++node)
            if (d_nodes[node].degree < 2)
                remove(node);
    }

    void remove(uint32_t first)
    {
        for (d_queue = {first}; !d_queue.empty();) {
            const uint32_t node = d_queue.back();
            d_queue.pop_back();
            if (d_nodes[node].removed)
                continue;
            d_nodes[node].removed = true;
            for_neighbours(node, [&](uint32_t other) {
                if (--d_nodes[other].degree == 1)
                    d_queue.push_back(other);
            });
        }
    }

    /// `bound`, unless a search from `root` closes a shorter cycle.
    size_t shortest_cycle(uint32_t root, size_t bound)
    {
        if (d_nodes[root].removed)
            return bound;
        d_nodes[root].visit = {root, root, 0};
        d_queue = {root};
        for (size_t next = 0; next < d_queue.size(); ++next) {
            const uint32_t node = d_queue[next];
            const uint32_t depth = d_nodes[node].visit.depth + 1;
            if (2 * size_t{depth} >= bound)
                break;
            for_neighbours(node, [&](uint32_t other) {
                if (d_nodes[other].visit.root != root) {
                    d_nodes[other].visit = {root, node, depth};
                    d_queue.push_back(other);
                } else if (other != d_nodes[node].visit.parent) {
                    bound = 2 * size_t{depth};
                }
            });
        }
        return bound;
    }

private:
    struct node_state {
        uint32_t degree = 0;
        bool removed = false;
        struct {
            uint32_t root = std::numeric_limits<uint32_t>::max();
            uint32_t parent = 0;
            uint32_t depth = 0;
        } visit;
    };

    template <class Visitor>
    void for_neighbours(uint32_t node, const Visitor& visit)
    {
        const uint32_t columns = d_by_row.columns();
        const bool is_column = node < columns;
        for (const uint32_t index :
             is_column ? d_by_column.row(node) : d_by_row.row(node - columns))
            if (const uint32_t other = is_column ? index + columns : index; !d_nodes[other].removed)
                visit(other);
    }

    const parity_check_matrix& d_by_row;
    parity_check_matrix d_by_column;
    std::vector<node_state> d_nodes;
    std::vector<uint32_t> d_queue;
};

} // namespace

size_t girth(const parity_check_matrix& matrix)
{
    constexpr size_t none = std::numeric_limits<size_t>::max();
    shrinking_graph graph(matrix);
    size_t shortest = none;
    // By symmetry, the first column of a block stands for all of them.
    for (uint32_t first = 0; first < matrix.columns(); first += matrix.lifting()) {
        shortest = graph.shortest_cycle(first, shortest);
        for (uint32_t i = 0; i < matrix.lifting(); ++i)
            graph.remove(first + i);
    }
    return shortest == none ? 0 : shortest;
}

} // namespace gr::softfec::ldpc
