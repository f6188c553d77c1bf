// SPDX-License-Identifier: GPL-3.0-or-later
// The rules of byte_engines.h on a vector of checks, shared by both shapes of kernel.
// Highway includes this file once for each instruction set, hence the toggling guard.

#if defined(SOFTFEC_BYTE_CHECKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SOFTFEC_BYTE_CHECKS_INL
#undef SOFTFEC_BYTE_CHECKS_INL
#else
#define SOFTFEC_BYTE_CHECKS_INL
#endif

#include "codes/ldpc/decode/byte_engines.h"
#include "simd/simd.h"

#include <hwy/highway.h>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::ldpc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<int8_t> bytes;
constexpr hn::ScalableTag<uint8_t> magnitudes;
constexpr size_t width = hn::MaxLanes(bytes);
using byte_vector = hn::Vec<decltype(bytes)>;
using magnitude_vector = hn::Vec<decltype(magnitudes)>;

/// Rows up to this weight get unrolled code that keeps their inputs in registers.
constexpr size_t max_unrolled_weight = 12;
/// As a template argument: the weight is known only at run time.
constexpr size_t any_weight = 0;

/// Calls `job.run<Weight>()` with the weight as a constant, where there is code for it.
template <size_t Weight = max_unrolled_weight, class Job>
HWY_INLINE void run_for_weight(size_t weight, Job& job)
{
    if constexpr (Weight < 3)
        job.template run<any_weight>();
    else if (weight == Weight)
        job.template run<Weight>();
    else
        run_for_weight<Weight - 1>(weight, job);
}

/// Hides a value's origin, so the compiler recomputes its magnitude instead of spilling it.
HWY_INLINE byte_vector opaque(byte_vector value)
{
#if HWY_TARGET & (HWY_SSE4 | HWY_AVX2)
    asm("" : "+x"(value.raw));
#endif
    return value;
}

/// Unsigned, so that -128 has the magnitude 128.
HWY_INLINE magnitude_vector magnitude_of(byte_vector value)
{
    return BitCast(magnitudes, Abs(value));
}

/// sign < 0 ? -value : value
template <class Vector>
HWY_INLINE byte_vector with_sign(byte_vector sign, Vector value)
{
    return IfNegativeThenElse(sign, Neg(BitCast(bytes, value)), BitCast(bytes, value));
}

/// Of a table of 16, whose last entry stands for all beyond it.
HWY_INLINE magnitude_vector entry_of(magnitude_vector table, magnitude_vector index)
{
    return TableLookupBytes(table, Min(index, Set(magnitudes, 15)));
}

class min_sum_check
{
public:
    explicit min_sum_check(const min_sum_correction& correction)
        : d_limit(Set(magnitudes, correction.magnitude_limit)),
          d_offset(Set(magnitudes, correction.offset)),
          d_offset_by_gap(LoadDup128(magnitudes, correction.offset_by_gap.data())),
          d_factor(correction.factor)
    {
    }

    /// `edges.input(e)` is P - R of edge e; `edges.store(e, P, R)` takes the results.
    template <size_t Weight, class Edges>
    HWY_INLINE void update(size_t weight, const Edges& edges) const
    {
        constexpr bool unrolled = Weight != any_weight;
        const size_t count = unrolled ? Weight : weight;
        std::array<byte_vector, unrolled ? Weight : 1> inputs;

        magnitude_vector least = d_limit;
        magnitude_vector second = d_limit;
        byte_vector parity = Zero(bytes);
        HWY_UNROLL(12)
        for (size_t e = 0; e < count; ++e) {
            const byte_vector q = inputs[unrolled ? e : 0] = edges.input(e);
            second = Min(second, Max(least, magnitude_of(q)));
            least = Min(least, magnitude_of(q));
            parity = Xor(parity, q);
        }

        const auto offset = entry_of(d_offset_by_gap, Sub(second, least));
        const auto to_least = with_sign(parity, SaturatedSub(scaled(second), d_offset));
        const auto to_others = with_sign(parity, SaturatedSub(scaled(least), offset));

        HWY_UNROLL(12)
        for (size_t e = 0; e < count; ++e) {
            const byte_vector q = unrolled ? opaque(inputs[e]) : edges.input(e);
            const auto is_least = RebindMask(bytes, Eq(magnitude_of(q), least));
            const auto message = with_sign(q, IfThenElse(is_least, to_least, to_others));
            const byte_vector posterior = SaturatedAdd(q, message);
            edges.store(e, posterior, Sub(posterior, q));
        }
    }

private:
    /// (magnitude * factor + 16) / 32, on the even and the odd bytes of 16-bit lanes.
    HWY_INLINE magnitude_vector scaled(magnitude_vector magnitude) const
    {
        if (d_factor == min_sum_correction::unit_factor)
            return magnitude;
        constexpr hn::ScalableTag<uint16_t> pairs;
        constexpr int bits = min_sum_correction::factor_bits;
        const auto both = BitCast(pairs, magnitude);
        const auto factor = Set(pairs, d_factor);
        const auto half = Set(pairs, min_sum_correction::unit_factor / 2);
        const auto even = hn::ShiftRight<bits>(Add(Mul(And(both, Set(pairs, 0xff)), factor), half));
        const auto odd = hn::ShiftRight<bits>(Add(Mul(hn::ShiftRight<8>(both), factor), half));
        return BitCast(magnitudes, Or(even, hn::ShiftLeft<8>(odd)));
    }

    magnitude_vector d_limit;
    magnitude_vector d_offset;
    magnitude_vector d_offset_by_gap;
    uint16_t d_factor;
};

class box_plus_check
{
public:
    box_plus_check() : d_correction(LoadDup128(magnitudes, box_plus_rule::correction.data())) {}

    template <size_t Weight, class Edges>
    HWY_INLINE void update(size_t weight, const Edges& edges) const
    {
        constexpr bool unrolled = Weight != any_weight;
        const size_t count = unrolled ? Weight : weight;
        std::array<byte_vector, unrolled ? Weight : 3> inputs;

        byte_vector parity = Zero(bytes);
        std::array<magnitude_vector, 3> first;
        HWY_UNROLL(3)
        for (size_t e = 0; e < 3; ++e) {
            inputs[e] = e < count ? edges.input(e) : Zero(bytes);
            first[e] =
                e < count ? magnitude_of(inputs[e]) : Set(magnitudes, box_plus_rule::certain);
            parity = Xor(parity, inputs[e]);
        }
        magnitude_vector least = first[0];
        magnitude_vector second = keep_lesser(least, first[1]);
        magnitude_vector rest = keep_lesser(second, keep_lesser(least, first[2]));
        HWY_UNROLL(12)
        for (size_t e = 3; e < count; ++e) {
            const byte_vector q = inputs[unrolled ? e : 0] = edges.input(e);
            const auto next = keep_lesser(second, keep_lesser(least, magnitude_of(q)));
            rest = Min(Min(rest, next), SaturatedSub(AverageRound(rest, next),
                                                     Set(magnitudes, box_plus_rule::pull)));
            parity = Xor(parity, q);
        }
        rest = Min(rest, Set(magnitudes, box_plus_rule::magnitude_limit));

        const auto all_but_least = box_plus(second, rest);
        const auto to_least = with_sign(parity, all_but_least);
        const auto to_second = with_sign(parity, box_plus(least, rest));
        const auto to_others = with_sign(parity, box_plus(least, all_but_least));

        HWY_UNROLL(12)
        for (size_t e = 0; e < count; ++e) {
            const byte_vector q = !unrolled    ? edges.input(e)
                                  : Weight > 5 ? opaque(inputs[e])
                                               : inputs[e];
            const auto is_least = RebindMask(bytes, Eq(magnitude_of(q), least));
            const auto is_second = RebindMask(bytes, Eq(magnitude_of(q), second));
            const auto offered =
                IfThenElse(is_least, to_least, IfThenElse(is_second, to_second, to_others));
            const byte_vector message = with_sign(q, offered);
            const byte_vector posterior = SaturatedAdd(q, message);
            edges.store(e, posterior, IfThenElseZero(Eq(posterior, Add(q, message)), message));
        }
    }

private:
    /// Returns the greater.
    static HWY_INLINE magnitude_vector keep_lesser(magnitude_vector& kept, magnitude_vector other)
    {
        const auto greater = Max(kept, other);
        kept = Min(kept, other);
        return greater;
    }

    HWY_INLINE magnitude_vector box_plus(magnitude_vector a, magnitude_vector b) const
    {
        const auto lesser = Min(a, b);
        return SaturatedSub(Add(lesser, entry_of(d_correction, Add(a, b))),
                            entry_of(d_correction, Sub(Max(a, b), lesser)));
    }

    magnitude_vector d_correction;
};

/// Calls `job.pass(check)` with the vector form of the rule.
template <class Job>
HWY_INLINE void run_for_rule(const check_rule& rule, Job& job)
{
    if (const auto* correction = std::get_if<min_sum_correction>(&rule))
        job.pass(min_sum_check(*correction));
    else
        job.pass(box_plus_check());
}

} // namespace gr::softfec::ldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
