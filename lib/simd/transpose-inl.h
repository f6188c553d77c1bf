// SPDX-License-Identifier: GPL-3.0-or-later

#include <cstdint>
// Highway includes this file once for each instruction set, hence the toggling guard.

#if defined(SOFTFEC_TRANSPOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SOFTFEC_TRANSPOSE_INL
#undef SOFTFEC_TRANSPOSE_INL
#else
#define SOFTFEC_TRANSPOSE_INL
#endif

#include "simd/simd.h"

#include <hwy/highway.h>

#include <array>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {

/// Transposes the 16 by 16 bytes in each 128-bit block of 16 vectors: four perfect shuffles.
template <class Tag>
HWY_INLINE void transpose_tile(Tag tag, const int8_t* in, size_t in_pitch, int8_t* out,
                               size_t out_pitch)
{
    constexpr size_t side = 16;
    std::array<hwy::HWY_NAMESPACE::Vec<Tag>, side> rows;
    HWY_UNROLL(16)
    for (size_t i = 0; i < side; ++i)
        rows[i] = LoadU(tag, in + i * in_pitch);
    HWY_UNROLL(4)
    for (int round = 0; round < 4; ++round) {
        const auto before = rows;
        HWY_UNROLL(8)
        for (size_t i = 0; i < side / 2; ++i) {
            rows[2 * i] = InterleaveLower(tag, before[i], before[i + side / 2]);
            rows[2 * i + 1] = InterleaveUpper(tag, before[i], before[i + side / 2]);
        }
    }
    HWY_UNROLL(16)
    for (size_t i = 0; i < side; ++i)
        StoreU(rows[i], tag, out + i * out_pitch);
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
