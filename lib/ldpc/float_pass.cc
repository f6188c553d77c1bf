// SPDX-License-Identifier: GPL-3.0-or-later
#include "ldpc/float_pass.h"

#include "common/simd.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ldpc/float_pass.cc"
#include <hwy/foreach_target.h>

#include "common/fast_math-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::ldpc::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;
using softfec::HWY_NAMESPACE::exp_of_negative;
using softfec::HWY_NAMESPACE::log_of_ratio;

constexpr hn::ScalableTag<float> floats;
constexpr size_t lanes = hn::MaxLanes(floats);
using float_vector = hn::Vec<decltype(floats)>;

/// The magnitude, with the sign that makes the product of all the others' signs and it positive.
HWY_INLINE float_vector with_other_signs(float_vector magnitude, float_vector parity,
                                         float_vector own)
{
    return Xor(magnitude, And(Xor(parity, own), SignBit(floats)));
}

/// The odds that an odd number of some bits differ from their hard decisions, as odd / even. For
/// one bit they are exp(-|q|). Unlike tanh, this keeps its precision when the bits are nearly
/// certain.
struct error_odds {
    float_vector odd;
    float_vector even;

    HWY_INLINE void add_bit(float_vector odds, size_t count)
    {
        *this = {MulAdd(odds, even, odd), MulAdd(odds, odd, even)};
        if (count % 32 == 31) // each bit can double both parts
            *this = {Div(odd, even), Set(floats, 1)};
    }
};

HWY_INLINE void sum_product(const float_vector* inputs, size_t weight, float_vector* scratch,
                            float_vector* outputs)
{
    float_vector* odds = scratch;
    auto* others = reinterpret_cast<error_odds*>(scratch + weight);
    auto parity = Zero(floats);
    // Starting from the odds of the limit keeps every output below it.
    error_odds forward{Set(floats, std::exp(-sum_product_limit)), Set(floats, 1)};
    // Short loops let the processor overlap the long chains of neighbouring edges.
    for (size_t e = 0; e < weight; ++e)
        odds[e] = exp_of_negative(Min(Abs(inputs[e]), Set(floats, sum_product_limit)));
    for (size_t e = 0; e < weight; ++e) {
        parity = Xor(parity, inputs[e]);
        others[e] = forward;
        forward.add_bit(odds[e], e);
    }
    error_odds after{Zero(floats), Set(floats, 1)};
    for (size_t e = weight; e-- > 0;) {
        const error_odds before = others[e];
        others[e] = {MulAdd(before.odd, after.even, Mul(before.even, after.odd)),
                     MulAdd(before.odd, after.odd, Mul(before.even, after.even))};
        after.add_bit(odds[e], e);
    }
    for (size_t e = 0; e < weight; ++e)
        outputs[e] =
            with_other_signs(log_of_ratio(others[e].even, others[e].odd), parity, inputs[e]);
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
