// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/float_pass.h"

#include "simd/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/ldpc/decode/float_pass.cc"
#include <hwy/foreach_target.h>

#include "codes/shared/error_odds-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::ldpc::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;
using softfec::HWY_NAMESPACE::leave_each_out;
using softfec::HWY_NAMESPACE::with_other_signs;

constexpr hn::ScalableTag<float> floats;
constexpr size_t lanes = hn::MaxLanes(floats);
using float_vector = hn::Vec<decltype(floats)>;

using error_odds = softfec::HWY_NAMESPACE::error_odds<hn::ScalableTag<float>>;

/// Short loops let the processor overlap the long chains of neighbouring edges.
HWY_INLINE void sum_product(const float_vector* inputs, size_t weight, float_vector* scratch,
                            float_vector* outputs)
{
    float_vector* odds = scratch;
    auto* others = reinterpret_cast<error_odds*>(scratch + weight);
    for (size_t e = 0; e < weight; ++e)
        odds[e] = error_odds::of_bit(inputs[e]);
    const auto parity = leave_each_out(inputs, odds, weight, others);
    for (size_t e = 0; e < weight; ++e)
        outputs[e] = with_other_signs(others[e].magnitude(), parity, inputs[e]);
}

HWY_INLINE void min_sum(const float_pass& pass, const float_vector* inputs, size_t weight,
                        float_vector* outputs)
{
    auto least = Set(floats, min_sum_limit);
    auto second = least;
    auto parity = Zero(floats);
    for (size_t e = 0; e < weight; ++e) {
        parity = Xor(parity, inputs[e]);
        second = Min(second, Max(least, Abs(inputs[e])));
        least = Min(least, Abs(inputs[e]));
    }
    const auto factor = Set(floats, pass.factor);
    const auto offset = Set(floats, pass.offset);
    const auto to_least = Max(Sub(Mul(second, factor), offset), Zero(floats));
    const auto to_others = Max(Sub(Mul(least, factor), offset), Zero(floats));
    for (size_t e = 0; e < weight; ++e)
        outputs[e] = with_other_signs(IfThenElse(Eq(Abs(inputs[e]), least), to_least, to_others),
                                      parity, inputs[e]);
}

void update_checks(const float_pass& pass)
{
    auto* posteriors = reinterpret_cast<float_vector*>(pass.posteriors);
    auto* sums = reinterpret_cast<float_vector*>(pass.sums);
    auto* messages = reinterpret_cast<float_vector*>(pass.messages);
    auto* inputs = reinterpret_cast<float_vector*>(pass.scratch);
    const auto memory = LoadU(floats, pass.memory);
    const auto damping = Set(floats, pass.damping);
    for (size_t row = 0; row < pass.matrix->rows(); ++row) {
        const uint32_t* columns = pass.matrix->row(row).begin();
        const size_t weight = pass.matrix->row(row).size();
        for (size_t e = 0; e < weight; ++e)
            inputs[e] = NegMulAdd(messages[e], memory, posteriors[columns[e]]);
        if (pass.sum_product)
            sum_product(inputs, weight, inputs + weight, messages);
        else
            min_sum(pass, inputs, weight, messages);
        for (size_t e = 0; e < weight; ++e) {
            if (sums)
                sums[columns[e]] = MulAdd(damping, messages[e], sums[columns[e]]);
            else
                posteriors[columns[e]] = Add(inputs[e], messages[e]);
        }
        messages += weight;
    }
}

lane_set satisfied_among(const parity_check_matrix& matrix, const float* posteriors,
                         lane_set candidates)
{
    for (size_t row = 0; row < matrix.rows() && candidates != 0; ++row) {
        auto odd = FirstN(floats, 0);
        for (const uint32_t column : matrix.row(row))
            odd = Xor(odd, Lt(Load(floats, posteriors + column * lanes), Zero(floats)));
        lane_set failed = 0;
        StoreMaskBits(floats, odd, reinterpret_cast<uint8_t*>(&failed));
        candidates &= ~failed;
    }
    return candidates;
}

} // namespace

float_kernel kernel_of_floats()
{
    return {lanes, update_checks, satisfied_among};
}

} // namespace gr::softfec::ldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::ldpc {

float_kernel float_kernel_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, kernel_of_floats)();
}

} // namespace gr::softfec::ldpc
#endif
