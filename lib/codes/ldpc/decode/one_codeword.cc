// SPDX-License-Identifier: GPL-3.0-or-later
// Decoding of one codeword, with lanes across the rows of a layer. See circulant_layout.h.

#include "codes/ldpc/decode/byte_engines.h"

#include "codes/ldpc/decode/circulant_layout.h"
#include "simd/simd.h"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/ldpc/decode/one_codeword.cc"
#include <hwy/foreach_target.h>

#include "codes/ldpc/decode/byte_checks-inl.h"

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
template <class Check>
struct layer_walk {
    const Check& check;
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
            check.template update<Weight>(count, edges);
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
    const int8_t* frame_bits;
    byte_vector failed; ///< the bits of the frames with a failed check

    template <size_t Weight>
    HWY_INLINE void run()
    {
        const size_t count = Weight == any_weight ? weight : Weight;
        for (size_t chunk = 0; chunk < chunks; ++chunk, reads += count) {
            byte_vector parity = Zero(bytes);
            HWY_UNROLL(12)
            for (size_t e = 0; e < count; ++e)
                parity = Xor(parity, LoadU(bytes, slots + reads[e]));
            failed = Or(failed, IfThenElseZero(Lt(parity, Zero(bytes)),
                                               Load(bytes, frame_bits + chunk * width)));
        }
    }
};

class one_codeword_engine : public circulant_engine
{
public:
    one_codeword_engine(const layered_matrix& matrix, size_t frames, const check_rule& rule)
        : d_layout(matrix.circulants, width), d_all_frames((1U << frames) - 1),
          d_open_chain(matrix.open_chain), d_rule(rule),
          d_slots(d_layout.slots * d_layout.slot_size),
          d_messages(d_layout.syndrome_reads.size() * width),
          d_zeros(matrix.circulants.max_row_weight() * width), d_frame_bits(d_layout.chunks * width)
    {
        for (size_t row = 0; row < d_layout.lifting; ++row)
            d_frame_bits[row] = static_cast<int8_t>(1 << row % frames);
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
        d_has_messages = false;
    }

    void resume(const int8_t* posteriors, lane_set fresh) override
    {
        start(0, posteriors);
        d_has_messages = true;
        const auto fresh_bits = Set(bytes, static_cast<int8_t>(fresh));
        int8_t* message = d_messages.data();
        const int8_t* frame_bits = d_frame_bits.data();
        for (const auto layer : d_layout.layers)
            for (size_t chunk = 0, chunks = d_layout.chunks; chunk < chunks; ++chunk) {
                const auto is_kept =
                    Eq(And(Load(bytes, frame_bits + chunk * width), fresh_bits), Zero(bytes));
                for (size_t left = layer.weight; left > 0; --left, message += width)
                    Store(IfThenElseZero(is_kept, Load(bytes, message)), bytes, message);
            }
    }

    lane_set iterate(lane_set busy) override
    {
        run_for_rule(d_rule, *this);
        d_first_iteration = false;
        d_has_messages = true;
        return satisfied_among(busy & d_all_frames);
    }

    template <class Check>
    void pass(const Check check)
    {
        const auto& plan = d_first_iteration ? d_layout.first_iteration : d_layout.later_iterations;
        const chunk_edges edges{d_slots.data(),
                                plan.reads.data(),
                                d_has_messages ? d_messages.data() : d_zeros.data(),
                                d_messages.data(),
                                d_slots.data(),
                                d_layout.slot_size};
        layer_walk<Check> walk{
            check, edges, d_layout.chunks, d_layout.lifting, d_has_messages ? width : 0, 0};
        const circulant_layout::merge* merges = plan.merges.data();
        bool at_open_end = d_open_chain;
        const int8_t set_aside = at_open_end ? hide_absent_edge(plan.reads, 127) : 0;
        for (const auto& layer : d_layout.layers) {
            walk.weight = layer.weight;
            run_for_weight(layer.weight, walk);
            if (at_open_end) {
                int8_t* slot = d_slots.data() + (layer.weight - 1) * d_layout.slot_size;
                slot[0] = slot[d_layout.lifting] = set_aside;
                d_messages[(layer.weight - 1) * width] = 0;
                at_open_end = false;
            }
            for (size_t left = layer.merges; left > 0; --left)
                merge(*merges++);
        }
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
    /// Gives that edge a neutral value to read, and returns the true one.
    int8_t hide_absent_edge(const std::vector<uint32_t>& reads, int8_t neutral)
    {
        return std::exchange(d_slots[reads[d_layout.layers[0].weight - 1]], neutral);
    }

    HWY_INLINE void merge(circulant_layout::merge step)
    {
        const size_t lifting = d_layout.lifting;
        int8_t* slots = d_slots.data();
        for (size_t at = 0; at < lifting; at += width) {
            const auto change =
                SaturatedSub(LoadU(bytes, slots + step.after.next(lifting, width)),
                             LoadU(bytes, slots + step.before.next(lifting, width)));
            Store(SaturatedAdd(Load(bytes, slots + step.sum + at), change), bytes,
                  slots + step.result + at);
        }
        StoreU(Load(bytes, slots + step.result), bytes, slots + step.result + lifting);
    }

    lane_set satisfied_among(lane_set candidates)
    {
        syndrome_walk walk{d_slots.data(),      d_layout.syndrome_reads.data(),
                           d_layout.chunks,     0,
                           d_frame_bits.data(), Zero(bytes)};
        bool at_open_end = d_open_chain;
        const int8_t set_aside = at_open_end ? hide_absent_edge(d_layout.syndrome_reads, 0) : 0;
        for (const auto& layer : d_layout.layers) {
            walk.weight = layer.weight;
            run_for_weight(layer.weight, walk);
            if (std::exchange(at_open_end, false))
                hide_absent_edge(d_layout.syndrome_reads, set_aside);
            for (lane_set frame = 1; frame <= candidates; frame *= 2)
                if (!AllFalse(bytes, TestBit(walk.failed, Set(bytes, static_cast<int8_t>(frame)))))
                    candidates &= ~frame;
            if (candidates == 0)
                break;
        }
        return candidates;
    }

    circulant_layout d_layout;
    lane_set d_all_frames;
    bool d_open_chain;
    check_rule d_rule;
    aligned_vector<int8_t> d_slots;
    aligned_vector<int8_t> d_messages;
    aligned_vector<int8_t> d_zeros;
    aligned_vector<int8_t> d_frame_bits; ///< by row of a circulant; zero beyond the last
    bool d_first_iteration = true;
    bool d_has_messages = false;
};

} // namespace

circulant_engine* new_circulant_engine(const layered_matrix& matrix, size_t frames,
                                       const check_rule& rule)
{
    return new one_codeword_engine(matrix, frames, rule);
}

} // namespace gr::softfec::ldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::ldpc {

std::unique_ptr<circulant_engine> make_circulant_engine(const layered_matrix& matrix, size_t frames,
                                                        const check_rule& rule, instruction_set set)
{
    constexpr circulant_engine* (*none)(const layered_matrix&, size_t, const check_rule&) = nullptr;
    return std::unique_ptr<circulant_engine>(
        SOFTFEC_KERNEL_OR(set, new_circulant_engine, +none)(matrix, frames, rule));
}

byte_engine make_one_codeword_engine(const layered_matrix& matrix, const check_rule& rule,
                                     instruction_set set)
{
    if (resolve(set) == instruction_set::scalar)
        return reference::make_one_codeword(matrix, rule);
    return make_circulant_engine(matrix, 1, rule, set);
}

} // namespace gr::softfec::ldpc
#endif
