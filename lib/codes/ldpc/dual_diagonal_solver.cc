// SPDX-License-Identifier: GPL-3.0-or-later
// Encoding in linear time, for H = [A | b | T] with T a staircase of identity blocks.
//
// Each column of T appears in two block rows, so the sum of all block rows holds only the message
// and the first parity block. That gives the first block; each block row then gives the next one.

#include "codes/ldpc/parity_solver.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t run = 16; // bytes added at once; the compiler makes a vector operation of them

void add(uint8_t* __restrict sum, const uint8_t* __restrict term, size_t count)
{
    for (size_t first = 0; first < count; first += run)
        for (size_t i = 0; i < run; ++i)
            sum[first + i] ^= term[first + i];
}

class dual_diagonal_solver : public parity_solver
{
public:
    dual_diagonal_solver(const parity_check_matrix& matrix, size_t net_shift)
        : d_matrix(matrix), d_net_shift(net_shift), d_lifting(matrix.lifting()),
          d_layers(matrix.rows() / d_lifting),
          d_message_blocks(matrix.columns() / d_lifting - d_layers)
    {
        d_message_columns.resize(d_message_blocks * d_lifting);
        std::iota(d_message_columns.begin(), d_message_columns.end(), 0);
    }

    size_t scratch_words() const override
    {
        return (d_message_blocks + d_layers + 2) * slot() / sizeof(uint64_t) + 1;
    }

    void complete(uint8_t* word, uint64_t* scratch) const override
    {
        // A block stands twice in its slot, so that any rotation of it is one run of bytes.
        auto* blocks = reinterpret_cast<uint8_t*>(scratch);
        uint8_t* first_parity = blocks + d_message_blocks * slot();
        uint8_t* total = first_parity + slot();
        uint8_t* row_sums = total + slot();
        std::fill(total, row_sums + d_layers * slot(), 0);
        for (size_t block = 0; block < d_message_blocks; ++block)
            store_twice(word + block * d_lifting, blocks + block * slot());

        for (const circulant& c : d_matrix.circulants())
            if (c.column < d_message_blocks)
                add(row_sums + c.row * slot(), blocks + c.column * slot() + c.shift, d_lifting);
        for (size_t layer = 0; layer < d_layers; ++layer)
            add(total, row_sums + layer * slot(), d_lifting);

        uint8_t* parity = word + d_message_columns.size();
        std::rotate_copy(total, total + d_lifting - d_net_shift, total + d_lifting, parity);
        store_twice(parity, first_parity);
        for (const circulant& c : d_matrix.circulants())
            if (c.column == d_message_blocks)
                add(row_sums + c.row * slot(), first_parity + c.shift, d_lifting);

        for (size_t layer = 1; layer < d_layers; ++layer) {
            const uint8_t* previous = row_sums + (layer - 1) * slot();
            std::copy_n(previous, d_lifting, parity + layer * d_lifting);
            add(row_sums + layer * slot(), previous, d_lifting);
        }
    }

private:
    size_t slot() const { return 2 * d_lifting + run; }

    void store_twice(const uint8_t* block, uint8_t* out) const
    {
        std::copy_n(block, d_lifting, std::copy_n(block, d_lifting, out));
    }

    const parity_check_matrix& d_matrix;
    size_t d_net_shift;
    size_t d_lifting;
    size_t d_layers;
    size_t d_message_blocks;
};

} // namespace

std::unique_ptr<parity_solver> make_dual_diagonal_solver(const parity_check_matrix& matrix)
{
    if (matrix.lifting() < run / 2 || matrix.rows() >= matrix.columns())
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
