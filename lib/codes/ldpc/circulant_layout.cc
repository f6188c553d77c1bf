// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/circulant_layout.h"

#include "base/arithmetic.h"

namespace gr::softfec::ldpc {

circulant_layout::circulant_layout(const parity_check_matrix& matrix, size_t width)
    : lifting(matrix.lifting()), chunks(divide_up(lifting, width)), slot_size((chunks + 1) * width),
      first_channel_slot(matrix.circulants().size()), block_columns(matrix.columns() / lifting),
      layer_weights(matrix.rows() / lifting)
{
    const std::vector<circulant>& blocks = matrix.circulants();
    for (const circulant& block : blocks)
        ++layer_weights[block.row];

    struct place {
        size_t slot;
        size_t rotation;
    };
    std::vector<place> newest(block_columns);
    for (size_t column = 0; column < block_columns; ++column)
        newest[column] = {first_channel_slot + column, 0};

    const auto offset_of = [&](size_t column, size_t shift, size_t chunk) {
        const place& at = newest[column];
        return at.slot * slot_size + (shift + lifting - at.rotation + chunk * width) % lifting;
    };
    const auto plan_pass = [&](bool writes) {
        std::vector<uint32_t> reads;
        size_t first = 0;
        for (const size_t weight : layer_weights) {
            for (size_t chunk = 0; chunk < chunks; ++chunk)
                for (size_t edge = first; edge < first + weight; ++edge)
                    reads.push_back(offset_of(blocks[edge].column, blocks[edge].shift, chunk));
            for (size_t edge = first; writes && edge < first + weight; ++edge)
                newest[blocks[edge].column] = {edge, blocks[edge].shift};
            first += weight;
        }
        return reads;
    };
    first_iteration_reads = plan_pass(true);
    later_iteration_reads = plan_pass(true);
    syndrome_reads = plan_pass(false);
    for (size_t column = 0; column < block_columns; ++column)
        for (size_t chunk = 0; chunk < chunks; ++chunk)
            output_reads.push_back(offset_of(column, 0, chunk));
}

} // namespace gr::softfec::ldpc
