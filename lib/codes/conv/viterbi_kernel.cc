// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/viterbi_kernel.h"

#include "simd/simd.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/conv/viterbi_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef SOFTFEC_VITERBI_REFERENCE
#define SOFTFEC_VITERBI_REFERENCE
namespace gr::softfec::conv {
namespace {

/// More than any path can make up in the six steps that connect all states.
constexpr int16_t wrong_start = -4096;

using sign_table = branch_signs<int16_t>;

/// Returns the decisions.
uint64_t advance_states(std::array<int64_t, states>& metrics, const sign_table& signs,
                        const int8_t* pair)
{
    const auto before = metrics;
    uint64_t decisions = 0;
    for (size_t state = 0; state < states; ++state) {
        const size_t j = state / 2;
        const int branch =
            (state % 2 == 0 ? 1 : -1) * (signs[0][j] * pair[0] + signs[1][j] * pair[1]);
        const int64_t from_lower = before[j] + branch;
        const int64_t from_upper = before[j + butterflies] - branch;
        metrics[state] = std::max(from_lower, from_upper);
        decisions |= static_cast<uint64_t>(from_upper > from_lower) << state;
    }
    return decisions;
}

} // namespace

namespace reference {

void select_paths(path_search& search)
{
    for (const size_t direction : {path_search::forward, path_search::backward}) {
        std::array<int64_t, states> metrics{};
        std::fill(metrics.begin() + 1, metrics.end(), wrong_start);
        for (size_t done = 0; done < (search.steps + direction) / 2; ++done) {
            const size_t step = direction == path_search::forward ? done : search.steps - 1 - done;
            search.decisions[step] =
                advance_states(metrics, search.signs[direction], search.pairs + 2 * step);
        }
        for (size_t state = 0; state < states; ++state)
            search.metrics[direction][state] = static_cast<int16_t>(metrics[state] - metrics[0]);
    }
}

} // namespace reference
} // namespace gr::softfec::conv
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::conv::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<int16_t, butterflies> metric_lanes;
constexpr hn::Repartition<int8_t, decltype(metric_lanes)> byte_lanes;
constexpr hn::Repartition<uint64_t, decltype(metric_lanes)> word_lanes;
constexpr size_t lanes = hn::MaxLanes(metric_lanes);
constexpr size_t groups = butterflies / lanes;
using metric_vector = hn::Vec<decltype(metric_lanes)>;

/// even[0], odd[0], even[1] and so on. Highway interleaves only within blocks of 128 bits.
HWY_INLINE void interleave(metric_vector even, metric_vector odd, metric_vector* out)
{
#if HWY_TARGET == HWY_AVX3
    const auto place = Iota(metric_lanes, 0);
    const auto from =
        Add(hn::ShiftRight<1>(place), hn::ShiftLeft<5>(And(place, Set(metric_lanes, 1))));
    out[0].raw = _mm512_permutex2var_epi16(even.raw, from.raw, odd.raw);
    out[1].raw =
        _mm512_permutex2var_epi16(even.raw, Add(from, Set(metric_lanes, lanes / 2)).raw, odd.raw);
#else
    const auto low = InterleaveLower(metric_lanes, even, odd);
    const auto high = InterleaveUpper(metric_lanes, even, odd);
    out[0] = lanes == 8 ? low : ConcatLowerLower(metric_lanes, high, low);
    out[1] = lanes == 8 ? high : ConcatUpperUpper(metric_lanes, high, low);
#endif
}

/// With a byte from the even and the odd state in turn, the decisions are in the order of the
/// states.
HWY_INLINE auto chose_upper(metric_vector lower_to_even, metric_vector upper_to_even,
                            metric_vector lower_to_odd, metric_vector upper_to_odd)
{
#if HWY_TARGET == HWY_AVX3 // whose comparisons give no vectors
    return Lt(OddEven(BitCast(byte_lanes, Sub(lower_to_odd, upper_to_odd)),
                      BitCast(byte_lanes, hn::ShiftRight<8>(Sub(lower_to_even, upper_to_even)))),
              Zero(byte_lanes));
#else
    return MaskFromVec(
        OddEven(BitCast(byte_lanes, VecFromMask(metric_lanes, Gt(upper_to_odd, lower_to_odd))),
                BitCast(byte_lanes, VecFromMask(metric_lanes, Gt(upper_to_even, lower_to_even)))));
#endif
}

/// The four metrics that the branches of a step can have, by the two bits that they send.
HWY_INLINE uint64_t branch_metrics(const int8_t* pair)
{
    const auto sum = static_cast<uint16_t>(pair[0] + pair[1]);
    const auto difference = static_cast<uint16_t>(pair[0] - pair[1]);
    const auto minus = [](uint16_t value) -> uint16_t { return -value; };
    return minus(sum) | uint64_t{minus(difference)} << 16 | uint64_t{difference} << 32 |
           uint64_t{sum} << 48;
}

/// The best paths from one end of the frame.
class survivors
{
public:
    HWY_INLINE explicit survivors(const sign_table& signs)
    {
        d_metrics.fill(Set(metric_lanes, wrong_start));
        d_metrics[0] = IfThenZeroElse(FirstN(metric_lanes, 1), d_metrics[0]);
        // Bytes 2b and 2b + 1 of branch_metrics, for the bits b that each butterfly sends.
        const auto d = metric_lanes;
        for (size_t g = 0; g < groups; ++g)
            d_choices[g] = Add(Add(Mul(LoadU(d, &signs[0][g * lanes]), Set(d, 0x0202)),
                                   Mul(LoadU(d, &signs[1][g * lanes]), Set(d, 0x0101))),
                               Set(d, 0x0403));
    }

    HWY_INLINE void advance(uint64_t branches, uint64_t* decisions)
    {
        const auto table = BitCast(metric_lanes, Set(word_lanes, branches));
        const auto before = d_metrics;
        HWY_UNROLL(4)
        for (size_t g = 0; g < groups; ++g) {
            const auto branch = TableLookupBytes(table, d_choices[g]);
            const auto lower_to_even = Add(before[g], branch);
            const auto lower_to_odd = Sub(before[g], branch);
            const auto upper_to_even = Sub(before[g + groups], branch);
            const auto upper_to_odd = Add(before[g + groups], branch);
            interleave(Max(lower_to_even, upper_to_even), Max(lower_to_odd, upper_to_odd),
                       &d_metrics[2 * g]);

            StoreMaskBits(byte_lanes,
                          chose_upper(lower_to_even, upper_to_even, lower_to_odd, upper_to_odd),
                          reinterpret_cast<uint8_t*>(decisions) + g * lanes / 4);
        }
    }

    HWY_INLINE void rescale()
    {
        const auto of_zero_state = Set(metric_lanes, GetLane(d_metrics[0]));
        for (auto& metric : d_metrics)
            metric = Sub(metric, of_zero_state);
    }

    HWY_INLINE void finish(std::array<int16_t, states>& out)
    {
        rescale();
        for (size_t i = 0; i < d_metrics.size(); ++i)
            StoreU(d_metrics[i], metric_lanes, &out[i * lanes]);
    }

private:
    std::array<metric_vector, 2 * groups> d_metrics;
    std::array<metric_vector, groups> d_choices;
};

} // namespace

void select_paths(path_search& search)
{
    const int8_t* pairs = search.pairs;
    uint64_t* decisions = search.decisions;
    survivors forward(search.signs[path_search::forward]);
    survivors backward(search.signs[path_search::backward]);

    // A step adds at most 254, so 64 steps and the spread of the metrics fit in 16 bits.
    constexpr size_t steps_between_rescaling = 64;
    std::array<uint64_t, steps_between_rescaling> early;
    std::array<uint64_t, steps_between_rescaling> late;
    size_t first = 0;
    size_t end = search.steps;
    while (end - first > 1) {
        const size_t count = std::min(steps_between_rescaling, (end - first) / 2);
        end -= count;
        for (size_t i = 0; i < count; ++i) {
            early[i] = branch_metrics(pairs + 2 * (first + i));
            late[i] = branch_metrics(pairs + 2 * (end + i));
        }
        for (size_t i = count; i-- > 0; ++first) {
            forward.advance(early[count - 1 - i], decisions + first);
            backward.advance(late[i], decisions + end + i);
        }
        forward.rescale();
        backward.rescale();
    }
    if (first != end)
        backward.advance(branch_metrics(pairs + 2 * first), decisions + first);
    forward.finish(search.metrics[path_search::forward]);
    backward.finish(search.metrics[path_search::backward]);
}

} // namespace gr::softfec::conv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::conv {

path_kernel path_kernel_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, select_paths);
}

} // namespace gr::softfec::conv
#endif
