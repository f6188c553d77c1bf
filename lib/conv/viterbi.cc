// SPDX-License-Identifier: GPL-3.0-or-later
// Maximum-likelihood decoding from 8-bit soft bits, with 16-bit path metrics. The traceback spans
// the whole frame, at 8 bytes for each bit.

#include "conv/frame_decoder.h"

#include "common/quantiser.h"
#include "common/simd.h"
#include "common/soft_bits.h"
#include "conv/puncturing.h"
#include "conv/trellis.h"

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

/// More than any path can make up in the six steps that connect all states.
constexpr int16_t wrong_start = -4096;

using sign_table = branch_signs<int16_t>;

} // namespace

namespace reference {

/// Bit s of a decision word: state s was best reached from the upper of its two predecessors.
void select_paths(const sign_table& signs, const int16_t* pairs, size_t steps, uint64_t* decisions)
{
    std::array<int64_t, states> metrics{};
    std::fill(metrics.begin() + 1, metrics.end(), wrong_start);
    for (size_t step = 0; step < steps; ++step, pairs += 2) {
        const auto before = metrics;
        decisions[step] = 0;
        for (size_t state = 0; state < states; ++state) {
            const size_t j = state / 2;
            const int branch =
                (state % 2 == 0 ? 1 : -1) * (signs[0][j] * pairs[0] + signs[1][j] * pairs[1]);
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

HWY_INLINE void advance(metric_vectors& metrics, const sign_table& signs, const int16_t* pair,
                        uint8_t* decisions)
{
    const auto d = metric_lanes;
    const auto first = Set(d, pair[0]);
    const auto second = Set(d, pair[1]);
    const metric_vectors before = metrics;
    HWY_UNROLL(4)
    for (size_t g = 0; g < groups; ++g) {
        const auto branch = Add(Mul(LoadU(d, &signs[0][g * lanes]), first),
                                Mul(LoadU(d, &signs[1][g * lanes]), second));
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

void select_paths(const sign_table& signs, const int16_t* pairs, size_t steps, uint64_t* decisions)
{
    const sign_table own_signs = signs; // which the stores cannot alias
    metric_vectors metrics;
    metrics.fill(Set(metric_lanes, wrong_start));
    metrics[0] = IfThenZeroElse(FirstN(metric_lanes, 1), metrics[0]);

    // A step adds at most 254, so 64 steps and the spread of the metrics fit in 16 bits.
    constexpr size_t steps_between_rescaling = 64;
    for (size_t first = 0; first < steps; first += steps_between_rescaling) {
        const size_t last = std::min(first + steps_between_rescaling, steps);
        for (size_t step = first; step < last; ++step)
            advance(metrics, own_signs, pairs + 2 * step,
                    reinterpret_cast<uint8_t*>(decisions + step));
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

namespace {

uint64_t rotate_right(uint64_t word, uint64_t bits)
{
    return word >> (bits & 63) | word << (-bits & 63);
}

class viterbi : public frame_decoder
{
public:
    viterbi(const code& code, instruction_set set)
        : d_signs(branch_signs_of<int16_t>(code)), d_pattern(code.pattern()), d_quantiser(set),
          d_select_paths(SOFTFEC_KERNEL(set, select_paths))
    {
    }

    decode_status decode(const float* soft_bits, size_t k, const decoder_output& output) override
    {
        const size_t steps = k + tail_bits;
        const size_t received = d_pattern.sent_before(2 * steps);
        if (d_decisions.size() < steps) {
            d_quantised.resize(2 * steps);
            d_pairs.resize(2 * steps);
            d_decisions.resize(steps);
        }
        // The lower quartile gets 16 steps; only bits eight times as sure are clipped.
        const float gain = d_quantiser.gain_for(soft_bits, received, 0.25F, 16).value_or(1);
        d_quantiser.quantise(soft_bits, received, gain, 127, d_quantised.data());
        d_pattern.restore(d_quantised.data(), steps, d_pairs.data());
        d_select_paths(d_signs, d_pairs.data(), steps, d_decisions.data());

        // A decision is the bit that left the state: the input of six steps before.
        const uint64_t* decisions = d_decisions.data() + tail_bits;
        uint8_t* bits = output.bits;
        constexpr size_t top = tail_bits - 1;
        uint64_t state = 0;
        for (size_t i = k; i-- > 0;) {
            // Rotating first takes a shift out of the chain from state to state.
            const uint64_t top_bit =
                rotate_right(rotate_right(decisions[i], 64 - top), state) & 1U << top;
            bits[i] = top_bit >> top;
            state = state >> 1 | top_bit;
        }
        return {1, has_evidence(soft_bits, received)};
    }

private:
    sign_table d_signs;
    puncturing d_pattern;
    quantiser d_quantiser;
    decltype(&reference::select_paths) d_select_paths;
    std::vector<int8_t> d_quantised;
    std::vector<int16_t> d_pairs;
    std::vector<uint64_t> d_decisions;
};

} // namespace

std::unique_ptr<frame_decoder> make_viterbi(const code& code, instruction_set set)
{
    return std::make_unique<viterbi>(code, set);
}

} // namespace gr::softfec::conv
#endif
