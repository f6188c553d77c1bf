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

/// Bytes are multiplied by a factor over 2 to this power.
constexpr int factor_bits = 10;

/// Runs from all over the frame; or the whole of a short one, and then `filling`.
template <class Value>
std::array<Value, sample_size> sample_of(const Value* values, size_t count, Value filling)
{
    std::array<Value, sample_size> sample;
    constexpr size_t run = 8;
    constexpr size_t runs = sample_size / run;
    if (count < sample_size)
        std::fill(std::copy_n(values, count, sample.begin()), sample.end(), filling);
    else
        for (size_t i = 0; i < runs; ++i)
            std::memcpy(&sample[i * run], values + i * (count - run) / (runs - 1),
                        run * sizeof(Value));
    return sample;
}

} // namespace

namespace reference {

/// `sample` has sample_size values: `count` real ones, then the largest byte.
int quantile_byte(const int8_t* sample, size_t count, float fraction)
{
    std::array<int, sample_size> sizes{};
    for (size_t i = 0; i < sample_size; ++i)
        sizes[i] = std::min(std::abs(sample[i]), 127);
    std::sort(sizes.begin(), sizes.end());
    return sizes[quantile_rank(count, std::count(sizes.begin(), sizes.end(), 0), fraction)];
}

void rescale(const soft_bytes& soft_bits, size_t count, int16_t factor, int16_t limit, int8_t* out)
{
    for (size_t i = 0; i < count; ++i)
        out[i] = static_cast<int8_t>(std::clamp<int>(
            (soft_bits[i] * factor + (1 << (factor_bits - 1))) >> factor_bits, -limit, limit));
}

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

int quantile_byte(const int8_t* sample, size_t count, float fraction)
{
    std::array<hn::Vec<decltype(bytes)>, sample_size / hn::MaxLanes(bytes)> sizes;
    for (auto& size : sizes) {
        size = Abs(Max(LoadU(bytes, sample), Set(bytes, -127)));
        sample += hn::MaxLanes(bytes);
    }
    size_t rank = 0;
    int found = 0;
    // The first round counts the erasures; then a bit at a time from the top.
    for (int bit = 7; bit >= 0; --bit) {
        const auto bounds = Set(bytes, static_cast<int8_t>(bit == 7 ? 1 : found | 1 << bit));
        size_t below = 0;
        for (const auto& size : sizes)
            below += CountTrue(bytes, Lt(size, bounds));
        if (bit == 7)
            rank = quantile_rank(count, below, fraction);
        else
            found |= static_cast<int>(below <= rank) << bit;
    }
    return found;
}

HWY_INLINE auto rescale_lanes(hn::Vec<decltype(halves)> in_high_bytes, int16_t factor,
                              int16_t limit)
{
    const auto values = hn::ShiftLeft<15 - factor_bits>(hn::ShiftRight<8>(in_high_bytes));
    return Min(Max(MulFixedPoint15(values, Set(halves, factor)),
                   Set(halves, static_cast<int16_t>(-limit))),
               Set(halves, limit));
}

void rescale(const soft_bytes& soft_bits, size_t count, int16_t factor, int16_t limit, int8_t* out)
{
    constexpr size_t step = hn::MaxLanes(bytes);
    if (count < step) {
        reference::rescale(soft_bits, count, factor, limit, out);
        return;
    }
    const auto* in = reinterpret_cast<const int8_t*>(soft_bits.data);
    const auto erasure = Set(bytes, static_cast<int8_t>(soft_bits.erasure));
    for (size_t next = 0; next < count; next += step) {
        const size_t at = std::min(next, count - step); // the last step overlaps the one before
        const auto pairs = BitCast(halves, Xor(LoadU(bytes, in + at), erasure));
        const auto even =
            And(rescale_lanes(hn::ShiftLeft<8>(pairs), factor, limit), Set(halves, 0xff));
        const auto odd = hn::ShiftLeft<8>(rescale_lanes(pairs, factor, limit));
        StoreU(BitCast(bytes, Or(even, odd)), bytes, out + at);
    }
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
    : d_quantile_byte(SOFTFEC_KERNEL(set, quantile_byte)), d_rescale(SOFTFEC_KERNEL(set, rescale)),
      d_quantile_key(SOFTFEC_KERNEL(set, quantile_key)), d_quantise(SOFTFEC_KERNEL(set, quantise))
{
}

std::optional<float> quantiser::gain_for(const float* soft_bits, size_t count, float fraction,
                                         float level) const
{
    const auto sample = sample_of<float>(soft_bits, count, INFINITY);
    const int key = d_quantile_key(sample.data(), std::min(count, sample_size), fraction);
    if (key == 0 || key == infinite_key)
        return std::nullopt;

    const uint32_t middle_of_key = (2U * key + 1) << (key_shift - 1);
    float quantile = 0;
    std::memcpy(&quantile, &middle_of_key, sizeof quantile);
    return std::min(level / quantile, 0x1p127F);
}

std::optional<float> quantiser::gain_for(const soft_bytes& soft_bits, size_t count, float fraction,
                                         float level) const
{
    auto sample = sample_of<uint8_t>(soft_bits.data, count, 127 ^ soft_bits.erasure);
    for (uint8_t& value : sample)
        value ^= soft_bits.erasure;
    const int quantile = d_quantile_byte(reinterpret_cast<const int8_t*>(sample.data()),
                                         std::min(count, sample_size), fraction);
    return quantile == 0 ? std::nullopt : std::optional(level / static_cast<float>(quantile));
}

void quantiser::quantise(const soft_bytes& soft_bits, size_t count, float gain, float limit,
                         int8_t* out) const
{
    // With an odd factor no product lies halfway between two steps, so rounding favours no sign.
    const auto factor =
        static_cast<int16_t>(std::lround(std::clamp(gain, -31.0F, 31.0F) * (1 << factor_bits)) | 1);
    d_rescale(soft_bits, count, factor, static_cast<int16_t>(limit), out);
}

} // namespace gr::softfec
#endif
