// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/encode/carryless_product.h"

#include "base/arithmetic.h"
#include "simd/simd.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/ldpc/encode/carryless_product.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::ldpc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void add_product(const uint64_t* a, const uint64_t* b, size_t words, uint64_t* sum)
{
    constexpr hn::Full128<uint64_t> pair;
    // Pairs of words whose places add up to `place` all fall into the same four words.
    for (size_t place = 0; place + 2 < 2 * words; place += 2) {
        auto low = LoadU(pair, sum + place);
        auto high = LoadU(pair, sum + place + 2);
        auto middle = Zero(pair);
        for (size_t i = excess(place + 2, words); i < std::min(place + 2, words); i += 2) {
            const auto x = LoadU(pair, a + i);
            const auto y = LoadU(pair, b + place - i);
            const auto crossed = Shuffle01(y);
            low = Xor(low, CLMulLower(x, y));
            high = Xor(high, CLMulUpper(x, y));
            middle = Xor(middle, Xor(CLMulLower(x, crossed), CLMulUpper(x, crossed)));
        }
        StoreU(Xor(low, hn::ShiftLeftLanes<1>(pair, middle)), pair, sum + place);
        StoreU(Xor(high, hn::ShiftRightLanes<1>(pair, middle)), pair, sum + place + 2);
    }
}

} // namespace gr::softfec::ldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::ldpc {
namespace reference {

void add_product(const uint64_t* a, const uint64_t* b, size_t words, uint64_t* sum)
{
    for (size_t bit = 0; bit < 64 * words; ++bit)
        for (size_t word = 0; word < words && (a[bit / 64] >> bit % 64 & 1) != 0; ++word) {
            sum[bit / 64 + word] ^= b[word] << bit % 64;
            sum[bit / 64 + word + 1] ^= b[word] >> 1 >> (63 - bit % 64);
        }
}

} // namespace reference

carryless_product carryless_product_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, add_product);
}

} // namespace gr::softfec::ldpc
#endif
