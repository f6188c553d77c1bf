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

/// Looks up the metrics of branches, in a table of eight sums for each three outputs.
template <size_t Tables, size_t Groups, size_t Kinds>
class branch_lookup
{
public:
    /// A step adds at most 762, so this many steps and the spread of the metrics fit in 16 bits.
    static constexpr size_t steps_between_rescaling = 8;
    static constexpr bool is_symmetric = Kinds == 1;

    HWY_INLINE explicit branch_lookup(const trellis_state& trellis) : d_outputs(trellis.outputs)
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

    HWY_INLINE void prepare(const int8_t* soft_bits, size_t /*steps*/) { d_soft_bits = soft_bits; }

    HWY_INLINE void load(size_t step)
    {
        const int8_t* soft_bits = d_soft_bits + step * d_outputs;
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
    size_t d_outputs;
    const int8_t* d_soft_bits = nullptr;
    std::array<word_vector, 3 * Tables> d_signs;
    std::array<word_vector, Tables> d_sums;
    std::array<std::array<std::array<word_vector, Tables>, Groups>, Kinds> d_choices;
};

/// The same for the usual codes, with two outputs that tap both ends. A step's table fits one word.
template <size_t Groups>
class pair_lookup
{
public:
    static constexpr size_t steps_between_rescaling = 32;
    static constexpr bool is_symmetric = true;

    HWY_INLINE explicit pair_lookup(const trellis_state& trellis)
    {
        for (size_t group = 0; group < Groups; ++group)
            d_choices[group] =
                Add(Mul(LoadU(words, &trellis.labels[0][group * lanes]), Set(words, 0x0202)),
                    Set(words, 0x0100));
    }

    HWY_INLINE void prepare(const int8_t* soft_bits, size_t steps)
    {
#pragma omp simd
        for (size_t step = 0; step < steps; ++step) {
            const int16_t first = soft_bits[2 * step];
            const int16_t second = soft_bits[2 * step + 1];
            d_tables[4 * step] = -first - second;
            d_tables[4 * step + 1] = first - second;
            d_tables[4 * step + 2] = second - first;
            d_tables[4 * step + 3] = first + second;
        }
    }

    HWY_INLINE void load(size_t step)
    {
        uint64_t table = 0;
        hwy::CopyBytes<sizeof table>(&d_tables[4 * step], &table);
        d_sums = BitCast(words, Set(hn::Repartition<uint64_t, decltype(words)>(), table));
    }

    HWY_INLINE word_vector metric(size_t /*kind*/, size_t group) const
    {
        return TableLookupBytes(d_sums, d_choices[group]);
    }

private:
    std::array<word_vector, Groups> d_choices;
    word_vector d_sums;
    std::array<int16_t, 4 * steps_between_rescaling> d_tables;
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
    const auto chose_upper = OddEven(BitCast(bytes, VecFromMask(words, Gt(path[3], path[1]))),
                                     BitCast(bytes, VecFromMask(words, Gt(path[2], path[0]))));
    StoreMaskBits(bytes, MaskFromVec(chose_upper), decisions);
}

template <size_t Groups, class Lookup>
void advance_states(trellis_state& trellis, const int8_t* soft_bits, size_t steps,
                    uint8_t* decisions)
{
    const size_t outputs = trellis.outputs;
    Lookup branches(trellis);
    std::array<word_vector, 2 * Groups> metrics;
    HWY_UNROLL(16)
    for (size_t i = 0; i < 2 * Groups; ++i)
        metrics[i] = LoadU(words, &trellis.metrics[i * lanes]);
    for (size_t done = 0; done < steps; done += Lookup::steps_between_rescaling) {
        const size_t count = std::min(Lookup::steps_between_rescaling, steps - done);
        branches.prepare(soft_bits + done * outputs, count);
        for (size_t step = 0; step < count; ++step, decisions += Groups * lanes / 4) {
            branches.load(step);
            std::array<word_vector, 2 * Groups> after;
            HWY_UNROLL(8)
            for (size_t group = 0; group < Groups; ++group) {
                const auto first = branches.metric(0, group);
                std::array<word_vector, 4> branch{first, Neg(first), Neg(first), first};
                if constexpr (!Lookup::is_symmetric)
                    branch = {first, branches.metric(1, group), branches.metric(2, group),
                              branches.metric(3, group)};
                select(metrics[group], metrics[Groups + group], branch, &after[2 * group],
                       decisions + group * lanes / 4);
            }
            HWY_UNROLL(16)
            for (size_t i = 0; i < 2 * Groups; ++i)
                metrics[i] = after[i];
        }
        const int16_t of_zero_state = GetLane(metrics[0]);
        trellis.offset += of_zero_state;
        HWY_UNROLL(16)
        for (size_t i = 0; i < 2 * Groups; ++i)
            metrics[i] = Sub(metrics[i], Set(words, of_zero_state));
    }
    HWY_UNROLL(16)
    for (size_t i = 0; i < 2 * Groups; ++i)
        StoreU(metrics[i], words, &trellis.metrics[i * lanes]);
}

template <size_t States>
void advance_any_code(trellis_state& trellis, const int8_t* soft_bits, size_t steps,
                      uint8_t* decisions)
{
    constexpr size_t groups = States / 2 / lanes;
    const trellis_kernel kernel =
        trellis.outputs > 3    ? advance_states<groups, branch_lookup<2, groups, 4>>
        : !trellis.symmetric   ? advance_states<groups, branch_lookup<1, groups, 4>>
        : trellis.outputs == 2 ? advance_states<groups, pair_lookup<groups>>
                               : advance_states<groups, branch_lookup<1, groups, 1>>;
    kernel(trellis, soft_bits, steps, decisions);
}

} // namespace

void advance_trellis(trellis_state& trellis, const int8_t* soft_bits, size_t steps,
                     uint8_t* decisions)
{
    constexpr std::array<trellis_kernel, 4> kernels{advance_any_code<32>, advance_any_code<64>,
                                                    advance_any_code<128>, advance_any_code<256>};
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
