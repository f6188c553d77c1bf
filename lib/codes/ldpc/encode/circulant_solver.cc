// SPDX-License-Identifier: GPL-3.0-or-later
// The method of triangular_solver.cc, a block at a time.
//
// Substitution with the gap columns at zero leaves a syndrome in the gap rows. A small matrix of
// dense circulants turns that into the gap columns, and a second substitution finishes the word.
// Rows with a column of their own come last. For 5G the gap is one block.

#include "codes/ldpc/encode/parity_solver.h"

#include "base/arithmetic.h"
#include "codes/ldpc/decode/decoder_families.h"
#include "codes/ldpc/encode/block_sums.h"
#include "codes/ldpc/encode/dense_circulants.h"
#include "codes/ldpc/encode/triangulation.h"

#include <algorithm>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t max_gap_blocks = 16;
constexpr size_t max_gap_bits = 32768;

/// A block row, by its parity blocks.
struct equation {
    uint32_t row;
    std::vector<circulant> known{};
    circulant unknown{}; ///< the one that it gives, unless the row is in the gap
};

struct solving_order {
    std::vector<equation> pivots;
    std::vector<equation> gap_rows;
    std::vector<uint32_t> gap_columns;
    std::vector<equation> extensions;
};

/// Sets the block of this column apart; false if that is a sum of circulants.
bool solve_for(equation& row, uint32_t column)
{
    const auto is_it = [&](const circulant& block) { return block.column == column; };
    if (std::count_if(row.known.begin(), row.known.end(), is_it) != 1)
        return false;
    const auto found = std::find_if(row.known.begin(), row.known.end(), is_it);
    row.unknown = *found;
    row.known.erase(found);
    return true;
}

solving_order order_for(const parity_check_matrix& matrix, size_t message_blocks)
{
    std::vector<equation> rows;
    for (uint32_t row = 0; row < matrix.rows() / matrix.lifting(); ++row)
        rows.push_back({row});
    for (const circulant& block : matrix.circulants())
        if (block.column >= message_blocks)
            rows[block.row].known.push_back(block);

    const std::vector<uint32_t> degrees = block_column_degrees(matrix);
    std::vector<bool> is_given(degrees.size());
    solving_order order;
    std::vector<equation> core;
    std::vector<circulant> pattern;
    for (equation& row : rows) {
        const auto own = std::find_if(row.known.begin(), row.known.end(),
                                      [&](const circulant& c) { return degrees[c.column] == 1; });
        if (own != row.known.end() && solve_for(row, own->column)) {
            is_given[row.unknown.column] = true;
            order.extensions.push_back(std::move(row));
            continue;
        }
        for (size_t i = 0; i < row.known.size(); ++i)
            if (i == 0 || row.known[i].column != row.known[i - 1].column)
                pattern.push_back({static_cast<uint32_t>(core.size()), row.known[i].column, 0});
        core.push_back(std::move(row));
    }

    if (pattern.empty()) {
        order.gap_rows = std::move(core);
    } else {
        const auto form = triangulate({core.size(), degrees.size(), 1, pattern}, message_blocks);
        for (const auto& [row, column] : form.pivots) {
            is_given[column] = solve_for(core[row], column);
            (is_given[column] ? order.pivots : order.gap_rows).push_back(std::move(core[row]));
        }
        for (const uint32_t row : form.gap_rows)
            order.gap_rows.push_back(std::move(core[row]));
    }
    for (uint32_t column = message_blocks; column < degrees.size(); ++column)
        if (!is_given[column])
            order.gap_columns.push_back(column);
    return order;
}

class circulant_solver : public parity_solver
{
public:
    circulant_solver(const parity_check_matrix& matrix, solving_order order)
        : d_order(std::move(order)), d_lifting(matrix.lifting()),
          d_blocks(matrix.columns() / d_lifting), d_layers(matrix.rows() / d_lifting),
          d_gap(d_order.gap_rows.size())
    {
        d_message_terms.resize(d_layers);
        for (const circulant& block : matrix.circulants())
            if (block.column < d_blocks - d_layers)
                d_message_terms[block.row].push_back(block);
        put_message_first(matrix.columns() - matrix.rows());
        std::vector<uint64_t> memory(slot_words());
        std::vector<uint8_t> word(matrix.columns());
        const block_slots slots(memory.data(), d_lifting);
        dense_circulants effects(d_gap, d_gap, d_lifting);
        for (size_t column = 0; column < d_gap; ++column) {
            slots.clear(0, d_blocks);
            slots[d_order.gap_columns[column]][0] = slots[d_order.gap_columns[column]][d_lifting] =
                1;
            substitute(d_order.pivots, slots, word.data());
            for (size_t row = 0; row < d_gap; ++row)
                effects.set(row, column, sum_of(d_order.gap_rows[row], slots));
        }
        d_gap_inverse = effects.inverse();
    }

    bool is_solvable() const { return d_gap_inverse.has_value(); }

    size_t scratch_words() const override
    {
        return slot_words() + d_gap_inverse->scratch_words() + divide_up(2 * d_gap * d_lifting, 8);
    }

    void complete(uint8_t* word, uint64_t* scratch) const override
    {
        const block_slots slots(scratch, d_lifting);
        const size_t message_blocks = d_blocks - d_layers;
        for (size_t block = 0; block < message_blocks; ++block)
            slots.store(block, word + block * d_lifting);
        const size_t zeros = d_blocks + d_layers;
        slots.clear(zeros, 1);
        for (size_t row = 0; row < d_layers; ++row)
            slots.add_all(d_blocks + row, zeros, d_message_terms[row]);

        for (const uint32_t column : d_order.gap_columns)
            slots.clear(column, 1);
        substitute(d_order.pivots, slots, word);
        uint64_t* dense_scratch = scratch + slot_words();
        auto* syndrome = reinterpret_cast<uint8_t*>(dense_scratch + d_gap_inverse->scratch_words());
        uint8_t* gap = syndrome + d_gap * d_lifting;
        for (size_t row = 0; row < d_gap; ++row)
            std::copy_n(sum_of(d_order.gap_rows[row], slots), d_lifting,
                        syndrome + row * d_lifting);
        d_gap_inverse->multiply(syndrome, gap, dense_scratch);
        for (const uint32_t column : d_order.gap_columns) {
            slots.store(column, gap);
            std::copy_n(gap, d_lifting, word + column * d_lifting);
            gap += d_lifting;
        }
        substitute(d_order.pivots, slots, word);
        for (const equation& row : d_order.extensions)
            solve(row, slots, word);
    }

private:
    /// A slot for each block, one for each row's sum over the message, and one to work in.
    size_t slot_words() const { return block_slots::words_for(d_blocks + d_layers + 1, d_lifting); }

    const uint8_t* sum_of(const equation& row, const block_slots& slots) const
    {
        const size_t sum = d_blocks + d_layers;
        slots.add_all(sum, d_blocks + row.row, row.known);
        return slots[sum];
    }

    /// Returns the block that it wrote.
    const uint8_t* solve(const equation& row, const block_slots& slots, uint8_t* word) const
    {
        const uint8_t* sum = sum_of(row, slots);
        uint8_t* block = word + row.unknown.column * d_lifting;
        std::rotate_copy(sum, sum + d_lifting - row.unknown.shift, sum + d_lifting, block);
        return block;
    }

    void substitute(const std::vector<equation>& rows, const block_slots& slots,
                    uint8_t* word) const
    {
        for (const equation& row : rows)
            slots.store(row.unknown.column, solve(row, slots, word));
    }

    std::vector<std::vector<circulant>> d_message_terms; ///< by row
    solving_order d_order;
    size_t d_lifting;
    size_t d_blocks;
    size_t d_layers;
    size_t d_gap;
    std::optional<dense_circulants> d_gap_inverse;
};

} // namespace

std::unique_ptr<parity_solver> make_circulant_solver(const parity_check_matrix& matrix)
{
    if (matrix.lifting() == 1 || matrix.rows() >= matrix.columns())
        return nullptr;
    solving_order order = order_for(matrix, (matrix.columns() - matrix.rows()) / matrix.lifting());
    const size_t gap = order.gap_rows.size();
    if (gap > max_gap_blocks || gap * matrix.lifting() > max_gap_bits)
        return nullptr;
    auto solver = std::make_unique<circulant_solver>(matrix, std::move(order));
    return solver->is_solvable() ? std::move(solver) : nullptr;
}

} // namespace gr::softfec::ldpc
