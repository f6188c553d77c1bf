// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/circulant_layout.h"

#include "base/arithmetic.h"

#include <utility>

namespace gr::softfec::ldpc {
namespace {

/// Follows where the newest posteriors of each block column are.
class planner
{
public:
    planner(const circulant_layout& layout, const std::vector<circulant>& blocks, size_t width)
        : d_layout(layout), d_blocks(blocks), d_width(width), d_newest(layout.block_columns)
    {
        for (size_t column = 0; column < d_newest.size(); ++column)
            d_newest[column] = {layout.first_channel_slot + column, 0};
    }

    uint32_t offset_of(size_t column, size_t shift, size_t chunk) const
    {
        const auto [slot, rotation] = cursor_of(d_newest[column], shift + chunk * d_width);
        return slot + rotation;
    }

    circulant_layout::pass plan_pass(bool writes)
    {
        circulant_layout::pass plan;
        size_t first = 0;
        for (const auto& layer : d_layout.layers) {
            const size_t end = first + layer.weight;
            for (size_t chunk = 0; chunk < d_layout.chunks; ++chunk)
                for (size_t edge = first; edge < end; ++edge)
                    plan.reads.push_back(
                        offset_of(d_blocks[edge].column, d_blocks[edge].shift, chunk));
            if (writes)
                plan_writes(first, end, plan.merges);
            first = end;
        }
        return plan;
    }

private:
    struct place {
        size_t slot;
        size_t rotation;
    };

    uint32_t start_of(size_t slot) const { return slot * d_layout.slot_size; }

    circulant_layout::cursor cursor_of(const place& at, size_t shift) const
    {
        const size_t lifting = d_layout.lifting;
        return {start_of(at.slot),
                static_cast<uint32_t>((shift + lifting - at.rotation) % lifting)};
    }

    void plan_writes(size_t first, size_t end, std::vector<circulant_layout::merge>& merges)
    {
        place before{};
        for (size_t edge = first; edge < end; ++edge) {
            const circulant& block = d_blocks[edge];
            place& newest = d_newest[block.column];
            if (edge == first || block.column != d_blocks[edge - 1].column) {
                before = std::exchange(newest, {edge, block.shift});
                continue;
            }
            const size_t result =
                d_layout.first_channel_slot + d_layout.block_columns + merges.size();
            merges.push_back({start_of(result), start_of(newest.slot),
                              cursor_of({edge, block.shift}, newest.rotation),
                              cursor_of(before, newest.rotation)});
            newest.slot = result;
        }
    }

    const circulant_layout& d_layout;
    const std::vector<circulant>& d_blocks;
    size_t d_width;
    std::vector<place> d_newest;
};

} // namespace

circulant_layout::circulant_layout(const parity_check_matrix& matrix, size_t width)
    : lifting(matrix.lifting()), chunks(divide_up(lifting, width)), slot_size((chunks + 1) * width),
      first_channel_slot(matrix.circulants().size()), block_columns(matrix.columns() / lifting),
      slots(first_channel_slot + block_columns), layers(matrix.rows() / lifting)
{
    const circulant* last = nullptr;
    for (const circulant& block : matrix.circulants()) {
        ++layers[block.row].weight;
        if (last && last->row == block.row && last->column == block.column) {
            ++layers[block.row].merges;
            ++slots;
        }
        last = &block;
    }

    planner places(*this, matrix.circulants(), width);
    first_iteration = places.plan_pass(true);
    later_iterations = places.plan_pass(true);
    syndrome_reads = places.plan_pass(false).reads;
    for (size_t column = 0; column < block_columns; ++column)
        for (size_t chunk = 0; chunk < chunks; ++chunk)
            output_reads.push_back(places.offset_of(column, 0, chunk));
}

} // namespace gr::softfec::ldpc
