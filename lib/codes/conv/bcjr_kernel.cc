// SPDX-License-Identifier: GPL-3.0-or-later
// Lanes run across the butterflies of one step.

#include "codes/conv/bcjr_kernel.h"

#include "simd/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/conv/bcjr_kernel.cc"
#include <hwy/foreach_target.h>

#include "simd/fast_math-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::conv::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;
using softfec::HWY_NAMESPACE::exp_of_negative;
using softfec::HWY_NAMESPACE::log_of_ratio;
using softfec::HWY_NAMESPACE::log_of_sum;

constexpr hn::ScalableTag<float> floats;
constexpr size_t lanes = hn::MaxLanes(floats);
constexpr size_t groups = butterflies / lanes;
using float_vector = hn::Vec<decltype(floats)>;
using by_butterfly = std::array<float_vector, groups>;

template <bool Exact>
HWY_INLINE float_vector either(float_vector a, float_vector b)
{
    return Exact ? log_of_sum(a, b) : Max(a, b);
}

HWY_INLINE float_vector branch_metric(const trellis_stretch& stretch, size_t step, size_t group)
{
    return MulAdd(LoadU(floats, &(*stretch.signs)[0][group * lanes]),
                  Set(floats, stretch.pairs[2 * step]),
                  Mul(LoadU(floats, &(*stretch.signs)[1][group * lanes]),
                      Set(floats, stretch.pairs[2 * step + 1])));
}

/// The largest of the metrics, in every lane.
HWY_INLINE float_vector largest_of(const by_butterfly& metrics)
{
    float_vector largest = metrics[0];
    for (const float_vector& metric : metrics)
        largest = Max(largest, metric);
    return MaxOfLanes(floats, largest);
}

HWY_INLINE float_vector sum_relative_to(float_vector largest, const by_butterfly& metrics)
{
    auto sum = Zero(floats);
    for (const float_vector& metric : metrics)
        sum = Add(sum, exp_of_negative(Min(Sub(largest, metric), Set(floats, 30))));
    return SumOfLanes(floats, sum);
}

template <bool Exact>
HWY_INLINE float soft_bit(const by_butterfly& for_zero, const by_butterfly& for_one)
{
    const auto zero = largest_of(for_zero);
    const auto one = largest_of(for_one);
    const auto rest =
        Exact ? log_of_ratio(sum_relative_to(one, for_one), sum_relative_to(zero, for_zero))
              : Zero(floats);
    return GetLane(Add(Sub(one, zero), rest));
}

template <bool Exact>
void forward(const trellis_stretch& stretch, state_metrics* alphas)
{
    for (size_t step = 0; step < stretch.steps; ++step) {
        const float* before = alphas[step].data();
        const auto origin = Set(floats, before[0]);
        for (size_t g = 0; g < groups; ++g) {
            const auto branch = branch_metric(stretch, step, g);
            const auto lower = Sub(LoadU(floats, before + g * lanes), origin);
            const auto upper = Sub(LoadU(floats, before + butterflies + g * lanes), origin);
            StoreInterleaved2(either<Exact>(Add(lower, branch), Sub(upper, branch)),
                              Add(either<Exact>(Sub(lower, branch), Add(upper, branch)),
                                  Set(floats, stretch.priors[step])),
                              floats, &alphas[step + 1][2 * g * lanes]);
        }
    }
}

/// Two branches of a butterfly send its own signs, and two their opposites.
template <bool Exact>
HWY_INLINE void write_code_bits(const trellis_stretch& stretch, size_t step,
                                const state_metrics& alpha, const by_butterfly& even,
                                const by_butterfly& odd, float* out)
{
    std::array<by_butterfly, 2> for_zero;
    std::array<by_butterfly, 2> for_one;
    for (size_t g = 0; g < groups; ++g) {
        const auto branch = branch_metric(stretch, step, g);
        const auto lower = LoadU(floats, &alpha[g * lanes]);
        const auto upper = LoadU(floats, &alpha[butterflies + g * lanes]);
        const auto own = Add(either<Exact>(Add(lower, even[g]), Add(upper, odd[g])), branch);
        const auto opposite = Sub(either<Exact>(Add(lower, odd[g]), Add(upper, even[g])), branch);
        for (size_t stream = 0; stream < 2; ++stream) {
            const auto own_is_one =
                Gt(LoadU(floats, &(*stretch.signs)[stream][g * lanes]), Zero(floats));
            for_zero[stream][g] = IfThenElse(own_is_one, opposite, own);
            for_one[stream][g] = IfThenElse(own_is_one, own, opposite);
        }
    }
    for (size_t stream = 0; stream < 2; ++stream)
        out[stream] = soft_bit<Exact>(for_zero[stream], for_one[stream]);
}

template <bool Exact>
void backward(const trellis_stretch& stretch, const state_metrics* alphas, state_metrics& beta,
              float* inputs, float* code_bits)
{
    for (size_t step = stretch.steps; step-- > 0;) {
        const auto origin = Set(floats, beta[0]);
        by_butterfly even;
        by_butterfly odd;
        by_butterfly for_zero; // a state's lowest bit is the input that led to it
        by_butterfly for_one;
        for (size_t g = 0; g < groups; ++g) {
            LoadInterleaved2(floats, &beta[2 * g * lanes], even[g], odd[g]);
            LoadInterleaved2(floats, &alphas[step + 1][2 * g * lanes], for_zero[g], for_one[g]);
            even[g] = Sub(even[g], origin);
            odd[g] = Sub(odd[g], origin);
            for_zero[g] = Add(for_zero[g], even[g]);
            for_one[g] = Add(for_one[g], odd[g]);
            odd[g] = Add(odd[g], Set(floats, stretch.priors[step]));
        }
        for (size_t g = 0; g < groups; ++g) {
            const auto branch = branch_metric(stretch, step, g);
            StoreU(either<Exact>(Add(even[g], branch), Sub(odd[g], branch)), floats,
                   &beta[g * lanes]);
            StoreU(either<Exact>(Sub(even[g], branch), Add(odd[g], branch)), floats,
                   &beta[butterflies + g * lanes]);
        }
        inputs[step] = soft_bit<Exact>(for_zero, for_one);
        if (code_bits)
            write_code_bits<Exact>(stretch, step, alphas[step], even, odd, code_bits + 2 * step);
    }
}

} // namespace

bcjr_kernel kernel_of_bcjr(bool exact)
{
    return exact ? bcjr_kernel{forward<true>, backward<true>}
                 : bcjr_kernel{forward<false>, backward<false>};
}

} // namespace gr::softfec::conv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::conv {

bcjr_kernel bcjr_kernel_for(bool exact, instruction_set set)
{
    return SOFTFEC_KERNEL(set, kernel_of_bcjr)(exact);
}

} // namespace gr::softfec::conv
#endif
