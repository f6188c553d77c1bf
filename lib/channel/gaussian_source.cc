// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/gaussian_source.h"

#include "base/arithmetic.h"
#include "base/random.h"
#include "simd/simd.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "channel/gaussian_source.cc"
#include <hwy/foreach_target.h>

#include "simd/fast_math-inl.h"

#ifndef SOFTFEC_GAUSSIAN_REFERENCE
#define SOFTFEC_GAUSSIAN_REFERENCE
namespace gr::softfec {
namespace {

constexpr size_t streams = gaussian_source::streams;
constexpr float radians_per_step = pi * 0x1p-31;

uint32_t next_word(uint32_t* s)
{
    const auto rotate = [](uint32_t x, int bits) { return x << bits | x >> (32 - bits); };
    uint32_t& s0 = s[0];
    uint32_t& s1 = s[streams];
    uint32_t& s2 = s[2 * streams];
    uint32_t& s3 = s[3 * streams];
    const uint32_t result = rotate(s0 + s3, 7) + s0;
    const uint32_t shifted = s1 << 9;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = rotate(s3, 11);
    return result;
}

} // namespace

namespace reference {

void draw_gaussians(gaussian_source::state& state, size_t rounds, std::complex<float>* out)
{
    for (size_t i = 0; i < rounds * streams; ++i) {
        const float uniform =
            (static_cast<float>(next_word(&state[i % streams]) >> 1) + 0.5F) * 0x1p-31F;
        const auto turn = static_cast<int32_t>(next_word(&state[i % streams]));
        out[i] = std::polar(std::sqrt(std::abs(std::log(uniform))),
                            static_cast<float>(turn) * radians_per_step);
    }
}

} // namespace reference
} // namespace gr::softfec
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, streams> floats;
constexpr hn::RebindToUnsigned<decltype(floats)> words;
constexpr hn::RebindToSigned<decltype(floats)> integers;
using word_vector = hn::Vec<decltype(words)>;

/// next_word, in every lane.
HWY_INLINE word_vector next_words(std::array<word_vector, 4>& s)
{
    const auto result = Add(hn::RotateRight<25>(Add(s[0], s[3])), s[0]);
    const auto shifted = hn::ShiftLeft<9>(s[1]);
    s[2] = Xor(s[2], s[0]);
    s[3] = Xor(s[3], s[1]);
    s[1] = Xor(s[1], s[2]);
    s[0] = Xor(s[0], s[3]);
    s[2] = Xor(s[2], shifted);
    s[3] = hn::RotateRight<21>(s[3]);
    return result;
}

/// The cosine and sine of a turn: a short series for a quarter of the angle, doubled twice.
HWY_INLINE auto direction_of(word_vector turn)
{
    const auto x =
        Mul(ConvertTo(floats, BitCast(integers, turn)), Set(floats, radians_per_step / 4));
    auto sine = Mul(x, polynomial(Mul(x, x), 1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040));
    auto cosine = polynomial(Mul(x, x), 1.0F, -0.5F, 1.0F / 24, -1.0F / 720, 1.0F / 40320);
    for (int doubling = 0; doubling < 2; ++doubling) {
        const auto twice_sine = Add(sine, sine);
        const auto next_cosine = NegMulAdd(twice_sine, sine, Set(floats, 1));
        sine = Mul(twice_sine, cosine);
        cosine = next_cosine;
    }
    return std::array{cosine, sine};
}

} // namespace

void draw_gaussians(gaussian_source::state& state, size_t rounds, std::complex<float>* out)
{
    for (size_t first = 0; first < streams; first += hn::MaxLanes(floats)) {
        std::array<word_vector, 4> s;
        for (size_t i = 0; i < s.size(); ++i)
            s[i] = LoadU(words, &state[i * streams + first]);
        for (size_t round = 0; round < rounds; ++round) {
            const auto steps =
                ConvertTo(floats, BitCast(integers, hn::ShiftRight<1>(next_words(s))));
            const auto uniform = Mul(Add(steps, Set(floats, 0.5F)), Set(floats, 0x1p-31F));
            const auto radius = Sqrt(Abs(log_of_ratio(uniform, Set(floats, 1))));
            const auto [cosine, sine] = direction_of(next_words(s));
            StoreInterleaved2(Mul(radius, cosine), Mul(radius, sine), floats,
                              reinterpret_cast<float*>(out + round * streams + first));
        }
        for (size_t i = 0; i < s.size(); ++i)
            StoreU(s[i], words, &state[i * streams + first]);
    }
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec {

gaussian_source::gaussian_source(uint64_t seed, instruction_set set)
    : d_draw(SOFTFEC_KERNEL(set, draw_gaussians))
{
    reseed(seed);
}

void gaussian_source::reseed(uint64_t seed)
{
    random_generator random(seed);
    for (uint32_t& word : d_state)
        word = random.next() >> 32;
    d_spare_count = 0;
}

void gaussian_source::generate(std::complex<float>* values, size_t count)
{
    const auto take_spare = [&] {
        const size_t taken = std::min(count, d_spare_count);
        values = std::copy_n(d_spare.end() - d_spare_count, taken, values);
        d_spare_count -= taken;
        count -= taken;
    };
    take_spare();
    d_draw(d_state, count / streams, values);
    values += count - count % streams;
    count %= streams;
    if (count != 0) {
        d_draw(d_state, 1, d_spare.data());
        d_spare_count = streams;
        take_spare();
    }
}

} // namespace gr::softfec
#endif
