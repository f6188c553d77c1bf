// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/trellis_kernel.h"

#include "simd/simd.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/conv/trellis_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef SOFTFEC_TRELLIS_REFERENCE
#define SOFTFEC_TRELLIS_REFERENCE
namespace gr::softfec::conv::reference {

void advance_trellis(trellis_state& trellis, const int8_t* soft_bits, size_t steps,
                     uint8_t* decisions)
{
    const size_t states = size_t{1} << trellis.memory;
    const auto branch = [&](int label) {
        int sum = 0;
        for (size_t i = 0; i < trellis.outputs; ++i)
            sum += (label >> i & 1) != 0 ? soft_bits[i] : -soft_bits[i];
        return sum;
    };
    std::array<int, most_states> after{};
    for (size_t step = 0; step < steps; ++step, soft_bits += trellis.outputs) {
        std::fill_n(decisions, states / 8, 0);
        for (size_t state = 0; state < states; ++state) {
            const size_t j = state / 2;
            const int lower = trellis.metrics[j] + branch(trellis.labels[state % 2][j]);
            const int upper =
                trellis.metrics[j + states / 2] + branch(trellis.labels[2 + state % 2][j]);
            after[state] = std::max(lower, upper);
            decisions[state / 8] |= (upper > lower ? 1 : 0) << state % 8;
        }
        for (size_t state = 0; state < states; ++state)
            trellis.metrics[state] = static_cast<int16_t>(after[state] - after[0]);
        trellis.offset += after[0];
        decisions += states / 8;
    }
}

} // namespace gr::softfec::conv::reference
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::conv::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<int16_t, 16> words;
constexpr hn::Repartition<int8_t, decltype(words)> bytes;
constexpr size_t lanes = hn::MaxLanes(words);
using word_vector = hn::Vec<decltype(words)>;

/// A step adds at most 762, so this many steps and the spread of the metrics fit in 16 bits.
constexpr size_t steps_between_rescaling = 8;

/// Looks up the metrics of branches, in a table of eight sums for each three outputs.
template <size_t Tables, size_t Groups, size_t Kinds>
class branch_lookup
{
public:
    HWY_INLINE explicit branch_lookup(const trellis_state& trellis)
    {
        for (size_t i = 0; i < d_signs.size(); ++i) {
            const auto sends_one = TestBit(Iota(words, 0), Set(words, 1 << i % 3));
            d_signs[i] = i < trellis.outputs ? IfThenElse(sends_one, Set(words, 1), Set(words, -1))
                                             : Zero(words);
        }
        for (size_t kind = 0; kind < Kinds; ++kind)
            for (size_t group = 0; group < Groups; ++group) {
                auto label = LoadU(words, &trellis.labels[kind][group * lanes]);
                for (auto& choice : d_choices[kind][group]) {
                    choice =
                        Add(Mul(And(label, Set(words, 7)), Set(words, 0x0202)), Set(words, 0x0100));
                    label = hn::ShiftRight<3>(label);
                }
            }
    }

    HWY_INLINE void load(const int8_t* soft_bits)
    {
        HWY_UNROLL(6)
        for (size_t i = 0; i < d_signs.size(); ++i) {
            const auto term = Mul(d_signs[i], Set(words, soft_bits[i]));
            d_sums[i / 3] = i % 3 == 0 ? term : Add(d_sums[i / 3], term);
        }
    }

    HWY_INLINE word_vector metric(size_t kind, size_t group) const
    {
        const auto first = TableLookupBytes(d_sums[0], d_choices[kind][group][0]);
        if constexpr (Tables == 1)
            return first;
        else
            return Add(first, TableLookupBytes(d_sums[1], d_choices[kind][group][1]));
    }

private:
    std::array<word_vector, 3 * Tables> d_signs;
    std::array<word_vector, Tables> d_sums;
    std::array<std::array<std::array<word_vector, Tables>, Groups>, Kinds> d_choices;
};

/// Gives the metrics of the states 2j and 2j + 1, in the order of the states.
HWY_INLINE void select(word_vector lower, word_vector upper,
                       const std::array<word_vector, 4>& branch, word_vector* after,
                       uint8_t* decisions)
{
    const std::array<word_vector, 4> path{Add(lower, branch[0]), Add(lower, branch[1]),
                                          Add(upper, branch[2]), Add(upper, branch[3])};
    const auto even = Max(path[0], path[2]);
    const auto odd = Max(path[1], path[3]);
    const auto low = InterleaveLower(words, even, odd);
    const auto high = InterleaveUpper(words, even, odd);
    after[0] = lanes == 8 ? low : ConcatLowerLower(words, high, low);
    after[1] = lanes == 8 ? high : ConcatUpperUpper(words, high, low);
    const auto chose_upper =
        Xor(And(VecFromMask(words, Gt(path[2], path[0])), Set(words, 0x00ff)),
            AndNot(Set(words, 0x00ff), VecFromMask(words, Gt(path[3], path[1]))));
    StoreMaskBits(bytes, MaskFromVec(BitCast(bytes, chose_upper)), decisions);
}

template <size_t States, size_t Tables, bool Symmetric>
void advance_states(trellis_state& trellis, const int8_t* soft_bits, size_t steps,
                    uint8_t* decisions)
{
    constexpr size_t groups = States / 2 / lanes;
    const size_t outputs = trellis.outputs;
    branch_lookup<Tables, groups, Symmetric ? 1 : 4> branches(trellis);
    std::array<word_vector, 2 * groups> metrics;
    for (size_t i = 0; i < metrics.size(); ++i)
        metrics[i] = LoadU(words, &trellis.metrics[i * lanes]);
    for (size_t step = 1; step <= steps; ++step, soft_bits += outputs, decisions += States / 8) {
        branches.load(soft_bits);
        std::array<word_vector, 2 * groups> after;
        HWY_UNROLL(8)
        for (size_t group = 0; group < groups; ++group) {
            const auto first = branches.metric(0, group);
            std::array<word_vector, 4> branch{first, Neg(first), Neg(first), first};
            if constexpr (!Symmetric)
                branch = {first, branches.metric(1, group), branches.metric(2, group),
                          branches.metric(3, group)};
            select(metrics[group], metrics[groups + group], branch, &after[2 * group],
                   decisions + group * lanes / 4);
        }
        const bool rescales = step % steps_between_rescaling == 0 || step == steps;
        if (rescales) {
            const int16_t of_zero_state = GetLane(after[0]);
            trellis.offset += of_zero_state;
            HWY_UNROLL(16)
            for (size_t i = 0; i < 2 * groups; ++i)
                after[i] = Sub(after[i], Set(words, of_zero_state));
        }
        HWY_UNROLL(16)
        for (size_t i = 0; i < 2 * groups; ++i)
            metrics[i] = after[i];
    }
    for (size_t i = 0; i < metrics.size(); ++i)
        StoreU(metrics[i], words, &trellis.metrics[i * lanes]);
}

template <size_t Tables, bool Symmetric>
constexpr std::array<trellis_kernel, 4> by_memory{
    advance_states<32, Tables, Symmetric>, advance_states<64, Tables, Symmetric>,
    advance_states<128, Tables, Symmetric>, advance_states<256, Tables, Symmetric>};

} // namespace

void advance_trellis(trellis_state& trellis, const int8_t* soft_bits, size_t steps,
                     uint8_t* decisions)
{
    const auto& kernels = trellis.outputs <= 3
                              ? (trellis.symmetric ? by_memory<1, true> : by_memory<1, false>)
                              : by_memory<2, false>;
    kernels[trellis.memory - least_kernel_memory](trellis, soft_bits, steps, decisions);
}

} // namespace gr::softfec::conv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::conv {

trellis_kernel trellis_kernel_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, advance_trellis);
}

} // namespace gr::softfec::conv
#endif
