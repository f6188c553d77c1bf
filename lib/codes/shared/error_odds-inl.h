// SPDX-License-Identifier: GPL-3.0-or-later
// The arithmetic of a sum-product check node. Highway includes this file once for each instruction
// set.

#if defined(SOFTFEC_ERROR_ODDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SOFTFEC_ERROR_ODDS_INL
#undef SOFTFEC_ERROR_ODDS_INL
#else
#define SOFTFEC_ERROR_ODDS_INL
#endif

#include "codes/shared/sum_product.h"
#include "simd/fast_math-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {

/// The odds that an odd number of some bits differ from their hard decisions, as odd / even. Unlike
/// tanh, this keeps its precision when the bits are nearly certain.
template <class Tag>
struct error_odds {
    using vector = hwy::HWY_NAMESPACE::Vec<Tag>;

    vector odd;
    vector even;

    static HWY_INLINE vector of_bit(vector soft_bit)
    {
        return exp_of_negative(Min(Abs(soft_bit), Set(Tag(), sum_product_limit)));
    }

    static HWY_INLINE error_odds of_nothing() { return {Zero(Tag()), Set(Tag(), 1)}; }

    /// Starting from these keeps every result below the limit.
    static HWY_INLINE error_odds at_limit()
    {
        return {Set(Tag(), std::exp(-sum_product_limit)), Set(Tag(), 1)};
    }

    /// `index` counts the bits.
    HWY_INLINE void add_bit(vector odds, size_t index)
    {
        *this = {MulAdd(odds, even, odd), MulAdd(odds, odd, even)};
        if (index % 32 == 31) // each bit can double both parts
            *this = {Div(odd, even), Set(Tag(), 1)};
    }

    HWY_INLINE error_odds joined(const error_odds& other) const
    {
        return {MulAdd(odd, other.even, Mul(even, other.odd)),
                MulAdd(odd, other.odd, Mul(even, other.even))};
    }

    HWY_INLINE vector magnitude() const { return log_of_ratio(even, odd); }
};

/// For each bit of a check, the error odds of all the others. Returns the product of the signs.
template <class Odds, class Vector = typename Odds::vector>
HWY_INLINE Vector leave_each_out(const Vector* inputs, const Vector* odds, size_t weight,
                                 Odds* others)
{
    auto parity = Zero(hwy::HWY_NAMESPACE::DFromV<Vector>());
    auto before = Odds::at_limit();
    for (size_t e = 0; e < weight; ++e) {
        parity = Xor(parity, inputs[e]);
        others[e] = before;
        before.add_bit(odds[e], e);
    }
    auto after = Odds::of_nothing();
    for (size_t e = weight; e-- > 0;) {
        others[e] = others[e].joined(after);
        after.add_bit(odds[e], e);
    }
    return parity;
}

/// The magnitude, with the product of the signs in `parity` other than `own`.
template <class Vector>
HWY_INLINE Vector with_other_signs(Vector magnitude, Vector parity, Vector own)
{
    return Xor(magnitude, And(Xor(parity, own), SignBit(hwy::HWY_NAMESPACE::DFromV<Vector>())));
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
