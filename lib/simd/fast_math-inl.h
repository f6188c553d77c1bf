// SPDX-License-Identifier: GPL-3.0-or-later
// Elementary functions on the ranges that soft decoding needs, to within 1e-5: about three times as
// fast as Highway's full-precision ones. Highway includes this file once for each instruction set.

#if defined(SOFTFEC_FAST_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SOFTFEC_FAST_MATH_INL
#undef SOFTFEC_FAST_MATH_INL
#else
#define SOFTFEC_FAST_MATH_INL
#endif

#include "simd/simd.h"

#include <hwy/highway.h>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {

/// first + x * (second + x * ...)
template <class Vector, class... Rest>
HWY_INLINE Vector polynomial([[maybe_unused]] Vector x, float first, Rest... rest)
{
    const hwy::HWY_NAMESPACE::DFromV<Vector> d;
    if constexpr (sizeof...(rest) == 0)
        return Set(d, first);
    else
        return MulAdd(x, polynomial(x, rest...), Set(d, first));
}

/// exp(-x) for x from 0 to 87. It is exactly 1 at 0.
template <class Vector>
HWY_INLINE Vector exp_of_negative(Vector x)
{
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::DFromV<Vector> d;
    const hn::RebindToSigned<decltype(d)> integers;
    // 2^(whole + fraction). Adding 1.5 * 2^23 leaves the whole part in the low bits.
    const auto minus_log2_e = Set(d, -1.44269504F);
    const auto rounder = Set(d, 0x1.8p23F);
    const auto whole = MulAdd(x, minus_log2_e, rounder);
    const auto fraction = MulAdd(x, minus_log2_e, Sub(rounder, whole));
    const auto power =
        polynomial(fraction, 1.0F, 0.69312419F, 0.24022099F, 0.05590642F, 0.00967079F);
    return BitCast(d, Add(BitCast(integers, power), hn::ShiftLeft<23>(BitCast(integers, whole))));
}

/// ln(a / b) for positive normal numbers whose ratio is one too. It is exactly 0 for equal ones.
template <class Vector>
HWY_INLINE Vector log_of_ratio(Vector a, Vector b)
{
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::DFromV<Vector> d;
    const hn::RebindToSigned<decltype(d)> integers;
    // A power of two brings b within a factor of 1.5 of a; the rest is 2 atanh((a - b) / (a + b)).
    const auto apart = Add(Sub(BitCast(integers, a), BitCast(integers, b)), Set(integers, 1 << 22));
    const auto doublings = And(apart, Set(integers, -(1 << 23)));
    const auto near = BitCast(d, Add(BitCast(integers, b), doublings));
    const auto z = Div(Sub(a, near), Add(a, near));
    const auto rest = Mul(z, polynomial(Mul(z, z), 2.0F, 0.6665F, 0.4158F));
    return MulAdd(ConvertTo(d, doublings), Set(d, 0.693147181F * 0x1p-23F), rest);
}

/// ln(exp(a) + exp(b))
template <class Vector>
HWY_INLINE Vector log_of_sum(Vector a, Vector b)
{
    const hwy::HWY_NAMESPACE::DFromV<Vector> d;
    const auto lesser = exp_of_negative(Min(AbsDiff(a, b), Set(d, 30)));
    return MulAdd(lesser,
                  polynomial(lesser, 0.99988883F, -0.49770163F, 0.31687104F, -0.19222342F,
                             0.08418347F, -0.01787229F),
                  Max(a, b));
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
