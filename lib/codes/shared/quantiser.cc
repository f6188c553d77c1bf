// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/quantiser.h"

#include "simd/simd.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/shared/quantiser.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef SOFTFEC_QUANTISER_REFERENCE
#define SOFTFEC_QUANTISER_REFERENCE
namespace gr::softfec {
namespace {

constexpr size_t sample_size = 256;

// A key is the exponent and three mantissa bits of a magnitude, so keys sort as magnitudes do.
constexpr int key_shift = 20;
constexpr int key_bits = 11;
constexpr int key_mask = (1 << key_bits) - 1;
constexpr int infinite_key = 0x7f8;

/// Erasures count towards the fraction, but the rank always lands beyond them.
size_t quantile_rank(size_t count, size_t zeros, float fraction)
{
    const auto rank = static_cast<size_t>(fraction * static_cast<float>(count));
    return std::min(std::max(rank, zeros + rank / 4), count - 1);
}

} // namespace

namespace reference {

/// `sample` has sample_size values: `count` real ones, then infinities.
int quantile_key(const float* sample, size_t count, float fraction)
{
    std::array<int, sample_size> keys{};
    for (size_t i = 0; i < sample_size; ++i) {
        uint32_t bits = 0;
        std::memcpy(&bits, &sample[i], sizeof bits);
        const int key = static_cast<int>(bits >> key_shift) & key_mask;
        keys[i] = key > infinite_key ? 0 : key;
    }
    std::sort(keys.begin(), keys.end());
    return keys[quantile_rank(count, std::count(keys.begin(), keys.end(), 0), fraction)];
}

void quantise(const float* soft_bits, size_t count, float gain, float limit, int8_t* out)
{
    for (size_t i = 0; i < count; ++i) {
        const float scaled = std::isnan(soft_bits[i]) ? 0.0F : soft_bits[i] * gain;
        out[i] = static_cast<int8_t>(std::nearbyint(std::clamp(scaled, -limit, limit)));
    }
}

} // namespace reference
} // namespace gr::softfec
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> floats;
constexpr hn::ScalableTag<int32_t> words;
constexpr hn::ScalableTag<int16_t> halves;
constexpr hn::ScalableTag<int8_t> bytes;
constexpr size_t float_lanes = hn::MaxLanes(floats);

using key_vectors = std::array<hn::Vec<decltype(halves)>, sample_size / hn::MaxLanes(halves)>;

HWY_INLINE size_t count_below(const key_vectors& keys, int bound)
{
    const auto bounds = Set(halves, static_cast<int16_t>(bound));
    size_t count = 0;
    for (const auto& key : keys)
        count += CountTrue(halves, Lt(key, bounds));
    return count;
}

int quantile_key(const float* sample, size_t count, float fraction)
{
    key_vectors keys;
    for (auto& key : keys) {
        const auto first = BitCast(halves, LoadU(floats, sample));
        const auto second = BitCast(words, LoadU(floats, sample + float_lanes));
        const auto top_halves = OddEven(first, BitCast(halves, hn::ShiftRight<16>(second)));
        key = And(hn::ShiftRight<key_shift - 16>(top_halves), Set(halves, key_mask));
        key = IfThenZeroElse(Gt(key, Set(halves, infinite_key)), key);
        sample += 2 * float_lanes;
    }
    // The key of that rank, found a bit at a time from the top.
    const size_t rank = quantile_rank(count, count_below(keys, 1), fraction);
    int key = 0;
    for (int bit = key_bits - 1; bit >= 0; --bit)
        key |= static_cast<int>(count_below(keys, key | 1 << bit) <= rank) << bit;
    return key;
}

/// The low byte of each 32-bit lane is the result.
HWY_INLINE auto quantise_lanes(const float* soft_bits, float gain, float limit)
{
    const auto values = LoadU(floats, soft_bits);
    const auto scaled = IfThenZeroElse(IsNaN(values), Mul(values, Set(floats, gain)));
    const auto clipped = Min(Max(scaled, Set(floats, -limit)), Set(floats, limit));
    // Adding 1.5 * 2^23 rounds, and leaves the integer in the low mantissa bits.
    return BitCast(halves, Add(clipped, Set(floats, 0x1.8p23F)));
}

void quantise(const float* soft_bits, size_t count, float gain, float limit, int8_t* out)
{
    constexpr size_t step = hn::MaxLanes(bytes);
    if (count < step) {
        reference::quantise(soft_bits, count, gain, limit, out);
        return;
    }
    for (size_t next = 0; next < count; next += step) {
        const size_t at = std::min(next, count - step); // the last step overlaps the one before
        const float* in = soft_bits + at;
        const auto low = ConcatEven(halves, quantise_lanes(in + float_lanes, gain, limit),
                                    quantise_lanes(in, gain, limit));
        const auto high = ConcatEven(halves, quantise_lanes(in + 3 * float_lanes, gain, limit),
                                     quantise_lanes(in + 2 * float_lanes, gain, limit));
        StoreU(ConcatEven(bytes, BitCast(bytes, high), BitCast(bytes, low)), bytes, out + at);
    }
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec {

quantiser::quantiser(instruction_set set)
    : d_quantile_key(SOFTFEC_KERNEL(set, quantile_key)), d_quantise(SOFTFEC_KERNEL(set, quantise))
{
}

std::optional<float> quantiser::gain_for(const float* soft_bits, size_t count, float fraction,
                                         float level) const
{
    std::array<float, sample_size> sample;
    if (count < sample_size) {
        std::fill(std::copy_n(soft_bits, count, sample.begin()), sample.end(), INFINITY);
    } else {
        constexpr size_t run = 8;
        constexpr size_t runs = sample_size / run;
        for (size_t i = 0; i < runs; ++i)
            std::memcpy(&sample[i * run], soft_bits + i * (count - run) / (runs - 1),
                        run * sizeof(float));
    }
    const int key = d_quantile_key(sample.data(), std::min(count, sample_size), fraction);
    if (key == 0 || key == infinite_key)
        return std::nullopt;

    const uint32_t middle_of_key = (2U * key + 1) << (key_shift - 1);
    float quantile = 0;
    std::memcpy(&quantile, &middle_of_key, sizeof quantile);
    return std::min(level / quantile, 0x1p127F);
}

} // namespace gr::softfec
#endif
