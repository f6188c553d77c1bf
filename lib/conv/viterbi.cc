// SPDX-License-Identifier: GPL-3.0-or-later
// A state is the last six input bits, the newest lowest. States j and j + 32 both lead to 2j and
// 2j + 1. Both generators tap the newest and the oldest bit, so the four branches of such a
// butterfly share one metric, up to its sign.

#include "conv/viterbi.h"

#include "common/arithmetic.h"
#include "common/simd.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "conv/viterbi.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef SOFTFEC_VITERBI_REFERENCE
#define SOFTFEC_VITERBI_REFERENCE
namespace gr::softfec::conv {
namespace {

constexpr size_t butterflies = states / 2;

/// More than any path can make up in the six steps that connect all states.
constexpr int16_t wrong_start = -4096;

/// +1 where the branch from state j with input 0 sends a one.
constexpr std::array<int16_t, butterflies> branch_signs(unsigned generator)
{
    std::array<int16_t, butterflies> signs{};
    for (unsigned j = 0; j < butterflies; ++j)
        signs[j] = odd_parity(j << 1 & generator) ? 1 : -1;
    return signs;
}
constexpr auto first_signs = branch_signs(first_generator);
constexpr auto second_signs = branch_signs(second_generator);

} // namespace

namespace reference {

/// Bit s of a decision word: state s was best reached from the upper of its two predecessors.
void select_paths(const int16_t* pairs, size_t steps, uint64_t* decisions)
{
    std::array<int64_t, states> metrics{};
    std::fill(metrics.begin() + 1, metrics.end(), wrong_start);
    for (size_t step = 0; step < steps; ++step, pairs += 2) {
        const auto before = metrics;
        decisions[step] = 0;
        for (size_t state = 0; state < states; ++state) {
            const size_t j = state / 2;
            const int branch = (state % 2 == 0 ? 1 : -1) *
                               (first_signs[j] * pairs[0] + second_signs[j] * pairs[1]);
            const int64_t from_lower = before[j] + branch;
            const int64_t from_upper = before[j + butterflies] - branch;
            metrics[state] = std::max(from_lower, from_upper);
            decisions[step] |= static_cast<uint64_t>(from_upper > from_lower) << state;
        }
    }
}

} // namespace reference
} // namespace gr::softfec::conv
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::conv::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Wider vectors would only lengthen the shuffles between steps.
constexpr hn::CappedTag<int16_t, 16> metric_lanes;
constexpr hn::Repartition<int8_t, decltype(metric_lanes)> byte_lanes;
constexpr size_t lanes = hn::MaxLanes(metric_lanes);
constexpr size_t groups = butterflies / lanes;
using metric_vectors = std::array<hn::Vec<decltype(metric_lanes)>, 2 * groups>;

HWY_INLINE void advance(metric_vectors& metrics, const int16_t* pair, uint8_t* decisions)
{
    const auto d = metric_lanes;
    const auto first = Mul(LoadU(d, first_signs.data()), Set(d, pair[0]));
    const auto second = Mul(LoadU(d, second_signs.data()), Set(d, pair[1]));
    const metric_vectors before = metrics;
    HWY_UNROLL(4)
    for (size_t g = 0; g < groups; ++g) {
        // The code is linear, so a group's signs are those of the first group, or their opposites.
        const auto branch = Add(first_signs[g * lanes] == first_signs[0] ? first : Neg(first),
                                second_signs[g * lanes] == second_signs[0] ? second : Neg(second));
        const auto lower_to_even = Add(before[g], branch);
        const auto lower_to_odd = Sub(before[g], branch);
        const auto upper_to_even = Sub(before[g + groups], branch);
        const auto upper_to_odd = Add(before[g + groups], branch);

        const auto even = Max(lower_to_even, upper_to_even);
        const auto odd = Max(lower_to_odd, upper_to_odd);
        const auto low = InterleaveLower(d, even, odd);
        const auto high = InterleaveUpper(d, even, odd);
        metrics[2 * g] = lanes == 8 ? low : ConcatLowerLower(d, high, low);
        metrics[2 * g + 1] = lanes == 8 ? high : ConcatUpperUpper(d, high, low);

        // A byte from each comparison puts the decisions in the order of their states.
        const auto chose_upper =
            OddEven(BitCast(byte_lanes, VecFromMask(d, Gt(upper_to_odd, lower_to_odd))),
                    BitCast(byte_lanes, VecFromMask(d, Gt(upper_to_even, lower_to_even))));
        StoreMaskBits(byte_lanes, MaskFromVec(chose_upper), decisions + g * lanes / 4);
    }
}

void select_paths(const int16_t* pairs, size_t steps, uint64_t* decisions)
{
    metric_vectors metrics;
    metrics.fill(Set(metric_lanes, wrong_start));
    metrics[0] = IfThenZeroElse(FirstN(metric_lanes, 1), metrics[0]);

    // A step adds at most 254, so 64 steps and the spread of the metrics fit in 16 bits.
    constexpr size_t steps_between_rescaling = 64;
    for (size_t first = 0; first < steps; first += steps_between_rescaling) {
        const size_t last = std::min(first + steps_between_rescaling, steps);
        for (size_t step = first; step < last; ++step)
            advance(metrics, pairs + 2 * step, reinterpret_cast<uint8_t*>(decisions + step));
        const auto of_zero_state = Set(metric_lanes, GetLane(metrics[0]));
        for (auto& metric : metrics)
            metric = Sub(metric, of_zero_state);
    }
}

} // namespace gr::softfec::conv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::conv {

viterbi::viterbi(size_t max_bits, instruction_set set)
    : d_quantiser(set), d_select_paths(SOFTFEC_KERNEL(set, select_paths)),
      d_quantised(2 * (max_bits + tail_bits)), d_pairs(d_quantised.size()),
      d_decisions(max_bits + tail_bits)
{
}

bool viterbi::decode(const float* soft_bits, size_t count, const puncturing& pattern, uint8_t* bits)
{
    const size_t steps = count + tail_bits;
    const size_t received = pattern.kept(steps);
    // The lower quartile gets 16 steps; only bits eight times as sure are clipped.
    const float gain = d_quantiser.gain_for(soft_bits, received, 0.25F, 16).value_or(1);
    d_quantiser.quantise(soft_bits, received, gain, 127, d_quantised.data());
    if (received == 2 * steps)
        std::copy_n(d_quantised.data(), received, d_pairs.data());
    else
        pattern.restore(d_quantised.data(), steps, d_pairs.data());
    d_select_paths(d_pairs.data(), steps, d_decisions.data());

    // A decision is the bit that left the state: the input of six steps before.
    const uint64_t* decisions = d_decisions.data() + tail_bits;
    uint64_t state = 0;
    for (size_t i = count; i-- > 0;) {
        const uint64_t bit = decisions[i] >> state & 1;
        bits[i] = bit;
        state = state >> 1 | bit << (tail_bits - 1);
    }
    return std::any_of(d_quantised.data(), d_quantised.data() + received,
                       [](int8_t soft_bit) { return soft_bit != 0; });
}

} // namespace gr::softfec::conv
#endif
