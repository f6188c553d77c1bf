// SPDX-License-Identifier: GPL-3.0-or-later
// The values of lanes.h as vectors. Highway includes this file once for each instruction set.

#if defined(SOFTFEC_LANE_SLICE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SOFTFEC_LANE_SLICE_INL
#undef SOFTFEC_LANE_SLICE_INL
#else
#define SOFTFEC_LANE_SLICE_INL
#endif

#include "codes/turbo/lanes.h"
#include "simd/simd.h"

#include <hwy/highway.h>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::turbo::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, batch_lanes> floats;
using float_vector = hn::Vec<decltype(floats)>;
using by_label = std::array<float_vector, 4>;

HWY_INLINE float_vector sum_of(const by_label& values)
{
    return Add(Add(values[0], values[1]), Add(values[2], values[3]));
}

/// The lanes that one vector holds; narrow vectors need two passes.
struct lane_slice {
    size_t first;

    HWY_INLINE float_vector get(const lane_values& values) const
    {
        return Load(floats, &values[first]);
    }
    HWY_INLINE void put(float_vector value, lane_values& values) const
    {
        Store(value, floats, &values[first]);
    }

    HWY_INLINE by_label get(const pair_weights& weights) const
    {
        return {get(weights[0]), get(weights[1]), get(weights[2]), get(weights[3])};
    }

    HWY_INLINE void put(const by_label& weights, float floor, pair_weights& out) const
    {
        const auto scale = Div(Set(floats, 1), sum_of(weights));
        for (size_t label = 0; label < out.size(); ++label)
            put(MulAdd(weights[label], scale, Set(floats, floor)), out[label]);
    }

    HWY_INLINE void normalise(lane_values* values, size_t count, float_vector sum,
                              float floor) const
    {
        const auto scale = Div(Set(floats, 1), sum);
        for (size_t i = 0; i < count; ++i)
            put(MulAdd(get(values[i]), scale, Set(floats, floor)), values[i]);
    }

    HWY_INLINE void fill(lane_values* values, size_t count, float value) const
    {
        for (size_t i = 0; i < count; ++i)
            put(Set(floats, value), values[i]);
    }
};

template <auto Work, class... Arguments>
void on_all_lanes(Arguments... arguments)
{
    for (size_t first = 0; first < batch_lanes; first += hn::MaxLanes(floats))
        Work(lane_slice{first}, arguments...);
}

} // namespace gr::softfec::turbo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
