// SPDX-License-Identifier: GPL-3.0-or-later
// The Walsh-Hadamard transform on vectors. Highway includes this file once for each instruction
// set.

#if defined(SOFTFEC_WALSH_HADAMARD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SOFTFEC_WALSH_HADAMARD_INL
#undef SOFTFEC_WALSH_HADAMARD_INL
#else
#define SOFTFEC_WALSH_HADAMARD_INL
#endif

#include "simd/simd.h"

#include <hwy/highway.h>

#include <algorithm>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::nonbinary::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// The stages that pair lanes `Distance` or more apart in one vector.
template <size_t Distance, class Vector>
HWY_INLINE Vector butterflies_in_lanes(Vector x)
{
    constexpr hn::DFromV<Vector> d;
    if constexpr (Distance == hn::MaxLanes(d)) {
        return x;
    } else {
        const hn::RebindToSigned<hn::DFromV<Vector>> integers;
        const auto lane = Iota(integers, 0);
        const auto distance = Set(integers, Distance);
        const auto sign = IfThenElse(RebindMask(d, TestBit(lane, distance)), Set(d, -1), Set(d, 1));
        Vector partner;
        if constexpr (Distance == 1)
            partner = Reverse2(d, x);
        else if constexpr (Distance == 2)
            partner = Shuffle1032(x);
        else if constexpr (Distance == 4 && hn::MaxLanes(d) == 8)
            partner = ConcatLowerUpper(d, x, x);
        else
            partner = TableLookupLanes(x, IndicesFromVec(d, Xor(lane, distance)));
        return butterflies_in_lanes<2 * Distance>(MulAdd(x, sign, partner));
    }
}

/// The stages that pair `Count` whole vectors.
template <size_t Count, class Vector>
HWY_INLINE void butterflies_of_vectors(Vector* x)
{
    if constexpr (Count > 1) {
        butterflies_of_vectors<Count / 2>(x);
        butterflies_of_vectors<Count / 2>(x + Count / 2);
        HWY_UNROLL(8)
        for (size_t i = 0; i < Count / 2; ++i) {
            const Vector difference = Sub(x[i], x[i + Count / 2]);
            x[i] = Add(x[i], x[i + Count / 2]);
            x[i + Count / 2] = difference;
        }
    }
}

/// Transforms the `Size` values that load(place) gives, in two passes that fit the registers, and
/// hands the result to store(place, vector). `between` has room for them.
template <size_t Size, class Tag, class Load, class Store>
HWY_INLINE void walsh_hadamard(Tag d, const Load& load, float* between, const Store& store)
{
    constexpr size_t lanes = hn::MaxLanes(Tag());
    constexpr size_t group = std::min<size_t>(Size / lanes, 8);
    constexpr size_t groups = Size / lanes / group;
    hn::Vec<Tag> x[std::max(group, groups)];
    for (size_t first = 0; first < Size; first += group * lanes) {
        HWY_UNROLL(8)
        for (size_t i = 0; i < group; ++i)
            x[i] = butterflies_in_lanes<1>(load(first + i * lanes));
        butterflies_of_vectors<group>(x);
        HWY_UNROLL(8)
        for (size_t i = 0; i < group; ++i)
            hn::Store(x[i], d, between + first + i * lanes);
    }
    for (size_t first = 0; first < group * lanes; first += lanes) {
        HWY_UNROLL(8)
        for (size_t i = 0; i < groups; ++i)
            x[i] = hn::Load(d, between + first + i * group * lanes);
        butterflies_of_vectors<groups>(x);
        HWY_UNROLL(8)
        for (size_t i = 0; i < groups; ++i)
            store(first + i * group * lanes, x[i]);
    }
}

} // namespace gr::softfec::nonbinary::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
