// SPDX-License-Identifier: GPL-3.0-or-later
// Encoding in linear time, for H = [A | b | T] with T a staircase of identity blocks.
//
// Each column of T appears in two block rows, so the sum of all block rows holds only the message
// and the first parity block. That gives the first block; each block row then gives the next one.

#include "codes/ldpc/encode/parity_solver.h"

#include "codes/ldpc/encode/block_sums.h"

#include <algorithm>
#include <set>

namespace gr::softfec::ldpc {
namespace {

class dual_diagonal_solver : public parity_solver
{
public:
    dual_diagonal_solver(const parity_check_matrix& matrix, size_t net_shift)
        : d_matrix(matrix), d_net_shift(net_shift), d_lifting(matrix.lifting()),
          d_layers(matrix.rows() / d_lifting),
          d_message_blocks(matrix.columns() / d_lifting - d_layers)
    {
        put_message_first(d_message_blocks * d_lifting);
    }

    size_t scratch_words() const override
    {
        return block_slots::words_for(d_message_blocks + d_layers + 2, d_lifting);
    }

    void complete(uint8_t* word, uint64_t* scratch) const override
    {
        const block_slots slots(scratch, d_lifting);
        const size_t first_parity = d_message_blocks;
        const size_t total = first_parity + 1;
        const size_t row_sums = total + 1;
        slots.clear(total, d_layers + 1);
        for (size_t block = 0; block < d_message_blocks; ++block)
            slots.store(block, word + block * d_lifting);

        for (const circulant& c : d_matrix.circulants())
            if (c.column < d_message_blocks)
                slots.add(row_sums + c.row, c.column, c.shift);
        for (size_t layer = 0; layer < d_layers; ++layer)
            slots.add(total, row_sums + layer, 0);

        uint8_t* parity = word + d_message_columns.size();
        std::rotate_copy(slots[total], slots[total] + d_lifting - d_net_shift,
                         slots[total] + d_lifting, parity);
        slots.store(first_parity, parity);
        for (const circulant& c : d_matrix.circulants())
            if (c.column == first_parity)
                slots.add(row_sums + c.row, first_parity, c.shift);

        for (size_t layer = 1; layer < d_layers; ++layer) {
            std::copy_n(slots[row_sums + layer - 1], d_lifting, parity + layer * d_lifting);
            slots.add(row_sums + layer, row_sums + layer - 1, 0);
        }
    }

private:
    const parity_check_matrix& d_matrix;
    size_t d_net_shift;
    size_t d_lifting;
    size_t d_layers;
    size_t d_message_blocks;
};

} // namespace

std::unique_ptr<parity_solver> make_dual_diagonal_solver(const parity_check_matrix& matrix)
{
    if (matrix.lifting() < block_slots::run / 2 || matrix.rows() >= matrix.columns())
        return nullptr;
    const size_t layers = matrix.rows() / matrix.lifting();
    const size_t first_parity = matrix.columns() / matrix.lifting() - layers;

    size_t staircase_blocks = 0;
    std::set<uint32_t> unpaired_shifts;
    for (const circulant& c : matrix.circulants()) {
        if (c.column == first_parity && unpaired_shifts.erase(c.shift) == 0)
            unpaired_shifts.insert(c.shift);
        if (c.column <= first_parity)
            continue;
        const size_t step = c.column - first_parity;
        if (c.shift != 0 || (c.row != step && c.row + 1 != step))
            return nullptr;
        ++staircase_blocks;
    }
    if (staircase_blocks != 2 * (layers - 1) || unpaired_shifts.size() != 1)
        return nullptr;
    return std::make_unique<dual_diagonal_solver>(matrix, *unpaired_shifts.begin());
}

} // namespace gr::softfec::ldpc
