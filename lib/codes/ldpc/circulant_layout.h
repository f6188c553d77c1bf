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
struct circulant_layout {
    circulant_layout(const parity_check_matrix& matrix, size_t width);

    size_t lifting;
    size_t chunks;
    size_t slot_size;
    size_t first_channel_slot;
    size_t block_columns;
    std::vector<uint32_t> layer_weights;

    // Offsets of the vectors to read, by layer, then chunk, then edge.
    std::vector<uint32_t> first_iteration_reads;
    std::vector<uint32_t> later_iteration_reads;
    std::vector<uint32_t> syndrome_reads;
    /// By block column, then chunk: the posteriors in their natural order.
    std::vector<uint32_t> output_reads;
};

} // namespace gr::softfec::ldpc
