// SPDX-License-Identifier: GPL-3.0-or-later
// Min-sum on one codeword, with lanes across the rows of a layer. See circulant_layout.h.

#include "codes/ldpc/min_sum.h"

#include "codes/ldpc/circulant_layout.h"
#include "simd/simd.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/ldpc/min_sum_one_codeword.cc"
#include <hwy/foreach_target.h>

#include "codes/ldpc/min_sum-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::ldpc::HWY_NAMESPACE {
namespace {

/// The edges of one chunk of one layer.
struct chunk_edges {
    const int8_t* slots;
    const uint32_t* reads;
    const int8_t* old_messages;
    int8_t* messages;
    int8_t* outputs;
    size_t slot_size;

    HWY_INLINE byte_vector input(size_t e) const
    {
        return SaturatedSub(LoadU(bytes, slots + reads[e]), Load(bytes, old_messages + e * width));
    }

    HWY_INLINE void store(size_t e, byte_vector posterior, byte_vector message) const
    {
        Store(message, bytes, messages + e * width);
        Store(posterior, bytes, outputs + e * slot_size);
    }
};

/// Updates one layer and moves on to the next.
struct layer_walk {
    const min_sum_check& check;
    chunk_edges edges;
    size_t chunks;
    size_t lifting;
    size_t old_message_step; ///< zero in the first iteration, which reads a row of zeros
    size_t weight;

    template <size_t Weight>
    HWY_INLINE void run()
    {
        const size_t count = Weight == any_weight ? weight : Weight;
        int8_t* first_slot = edges.outputs;
        for (size_t chunk = 0; chunk < chunks; ++chunk) {
            check.update<Weight>(count, edges);
            edges.reads += count;
            edges.old_messages += count * old_message_step;
            edges.messages += count * width;
            edges.outputs += width;
        }
        for (size_t e = 0; e < count; ++e, first_slot += edges.slot_size)
            StoreU(Load(bytes, first_slot), bytes, first_slot + lifting);
        edges.outputs = first_slot;
    }
};

/// Finds the failed checks of one layer and moves on to the next.
struct syndrome_walk {
    const int8_t* slots;
    const uint32_t* reads;
    size_t chunks;
    size_t weight;
    byte_vector failed_in_whole_chunks;
    byte_vector failed_in_last_chunk;

    template <size_t Weight>
    HWY_INLINE void run()
    {
        const size_t count = Weight == any_weight ? weight : Weight;
        byte_vector failed = Zero(bytes);
        byte_vector parity = Zero(bytes);
        for (size_t chunk = 0; chunk < chunks; ++chunk, reads += count) {
            failed = Or(failed, parity);
            parity = Zero(bytes);
            HWY_UNROLL(12)
            for (size_t e = 0; e < count; ++e)
                parity = Xor(parity, LoadU(bytes, slots + reads[e]));
        }
        failed_in_whole_chunks = failed;
        failed_in_last_chunk = parity;
    }
};

class one_codeword_min_sum : public engine<int8_t>
{
public:
    one_codeword_min_sum(const parity_check_matrix& matrix, const min_sum_correction& correction)
        : d_layout(matrix, width), d_correction(correction),
          d_slots((d_layout.first_channel_slot + d_layout.block_columns) * d_layout.slot_size),
          d_messages(d_layout.syndrome_reads.size() * width),
          d_zeros(d_layout.block_columns * width)
    {
    }

    void start(size_t /*lane*/, const int8_t* channel) override
    {
        const size_t lifting = d_layout.lifting;
        const size_t slot_size = d_layout.slot_size;
        int8_t* slot = d_slots.data() + d_layout.first_channel_slot * slot_size;
        for (size_t left = d_layout.block_columns; left > 0; --left) {
            for (size_t at = 0; at < lifting; at += width)
                Store(LoadU(bytes, channel + at), bytes, slot + at);
            StoreU(LoadU(bytes, channel), bytes, slot + lifting);
            channel += lifting;
            slot += slot_size;
        }
        d_first_iteration = true;
    }

    lane_set iterate(lane_set /*busy*/) override
    {
        const min_sum_check check(d_correction);
        const auto& reads =
            d_first_iteration ? d_layout.first_iteration_reads : d_layout.later_iteration_reads;
        const chunk_edges edges{d_slots.data(),
                                reads.data(),
                                d_first_iteration ? d_zeros.data() : d_messages.data(),
                                d_messages.data(),
                                d_slots.data(),
                                d_layout.slot_size};
        layer_walk walk{
            check, edges, d_layout.chunks, d_layout.lifting, d_first_iteration ? 0 : width, 0};
        for (const size_t weight : d_layout.layer_weights) {
            walk.weight = weight;
            run_for_weight(weight, walk);
        }
        d_first_iteration = false;
        return syndrome_is_zero() ? 1 : 0;
    }

    void read(size_t /*lane*/, int8_t* posteriors) override
    {
        const size_t lifting = d_layout.lifting;
        const int8_t* slots = d_slots.data();
        const uint32_t* offset = d_layout.output_reads.data();
        for (size_t left = d_layout.block_columns; left > 0; --left, posteriors += lifting)
            for (size_t at = 0; at < lifting; at += width)
                StoreU(LoadU(bytes, slots + *offset++), bytes, posteriors + at);
    }

private:
    bool syndrome_is_zero() const
    {
        const auto real_rows = FirstN(bytes, d_layout.lifting - (d_layout.chunks - 1) * width);
        syndrome_walk walk{d_slots.data(),  d_layout.syndrome_reads.data(),
                           d_layout.chunks, 0,
                           Zero(bytes),     Zero(bytes)};
        for (const size_t weight : d_layout.layer_weights) {
            walk.weight = weight;
            run_for_weight(weight, walk);
            const byte_vector failed = Or(walk.failed_in_whole_chunks,
                                          IfThenElseZero(real_rows, walk.failed_in_last_chunk));
            if (!AllFalse(bytes, Lt(failed, Zero(bytes))))
                return false;
        }
        return true;
    }

    circulant_layout d_layout;
    min_sum_correction d_correction;
    aligned_vector<int8_t> d_slots;
    aligned_vector<int8_t> d_messages;
    aligned_vector<int8_t> d_zeros;
    bool d_first_iteration = true;
};

} // namespace

byte_engine make_one_codeword(const parity_check_matrix& matrix,
                              const min_sum_correction& correction)
{
    return byte_engine(new one_codeword_min_sum(matrix, correction));
}

} // namespace gr::softfec::ldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::ldpc {

byte_engine make_one_codeword_min_sum(const parity_check_matrix& matrix,
                                      const min_sum_correction& correction, instruction_set set)
{
    return SOFTFEC_KERNEL_OR(set, make_one_codeword, &make_reference_min_sum)(matrix, correction);
}

} // namespace gr::softfec::ldpc
#endif
