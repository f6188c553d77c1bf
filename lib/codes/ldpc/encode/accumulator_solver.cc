// SPDX-License-Identifier: GPL-3.0-or-later
// Encoding for DVB: each parity bit is the one before it plus its check's sum over the message.

#include "codes/ldpc/encode/parity_solver.h"

#include "codes/ldpc/accumulator_form.h"
#include "codes/ldpc/encode/block_sums.h"

namespace gr::softfec::ldpc {
namespace {

constexpr size_t lifting = accumulator_lifting;

class accumulator_solver : public parity_solver
{
public:
    explicit accumulator_solver(const parity_check_matrix& form)
        : d_layers(form.rows() / lifting), d_message_blocks(form.columns() / lifting - d_layers)
    {
        put_message_first(d_message_blocks * lifting);
        for (const circulant& block : form.circulants())
            if (block.column < d_message_blocks)
                d_circulants.push_back(block);
    }

    size_t scratch_words() const override
    {
        return block_slots::words_for(d_message_blocks + d_layers, lifting);
    }

    void complete(uint8_t* word, uint64_t* scratch) const override
    {
        const block_slots slots(scratch, lifting);
        const size_t row_sums = d_message_blocks;
        const size_t layers = d_layers;
        slots.clear(row_sums, layers);
        for (size_t block = 0; block < d_message_blocks; ++block, word += lifting)
            slots.store(block, word);
        for (const circulant& block : d_circulants)
            slots.add(row_sums + block.row, block.column, block.shift);

        uint8_t parity = 0;
        for (size_t lane = 0; lane < lifting; ++lane)
            for (size_t layer = 0; layer < layers; ++layer)
                *word++ = parity ^= slots[row_sums + layer][lane];
    }

private:
    size_t d_layers;
    size_t d_message_blocks;
    std::vector<circulant> d_circulants; ///< of the message
};

} // namespace

std::unique_ptr<parity_solver> make_accumulator_solver(const parity_check_matrix& matrix)
{
    const auto form = find_accumulator_form(matrix);
    return form ? std::make_unique<accumulator_solver>(form->circulants) : nullptr;
}

} // namespace gr::softfec::ldpc
