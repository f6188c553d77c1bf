// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <vector>

namespace gr::softfec::ldpc {

/// Where a one-codeword kernel keeps its posteriors.
///
/// Every circulant has a slot, where its layer writes the posteriors of that block column in the
/// layer's own row order. The slot's first vector is repeated after its end, so the next layer can
/// read any rotation with plain unaligned loads. After the circulants' slots comes one for each
/// block column, with the channel values. A chunk is one vector's share of a block.
/// Where a block sums circulants, merges after the layer add up their changes, in a last slot.
struct circulant_layout {
    /// A walk through a slot, from some rotation on.
    struct cursor {
        uint32_t slot;
        uint32_t rotation;

        uint32_t next(size_t lifting, size_t width)
        {
            const uint32_t offset = slot + rotation;
            rotation += rotation + width < lifting ? width : width - lifting;
            return offset;
        }
    };

    /// result = sum + (after - before), as offsets.
    struct merge {
        uint32_t result;
        uint32_t sum;
        cursor after;
        cursor before;
    };

    struct layer {
        uint32_t weight;
        uint32_t merges;
    };

    struct pass {
        std::vector<uint32_t> reads; ///< offsets of vectors, by layer, then chunk, then edge
        std::vector<merge> merges;
    };

    circulant_layout(const parity_check_matrix& matrix, size_t width);

    size_t lifting;
    size_t chunks;
    size_t slot_size;
    size_t first_channel_slot;
    size_t block_columns;
    size_t slots;
    std::vector<layer> layers;

    pass first_iteration;
    pass later_iterations;
    std::vector<uint32_t> syndrome_reads;
    /// By block column, then chunk: the posteriors in their natural order.
    std::vector<uint32_t> output_reads;
};

} // namespace gr::softfec::ldpc
