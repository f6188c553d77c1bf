// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/sample_kernels.h"

#include "simd/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/sample_kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef SOFTFEC_SAMPLE_KERNELS_SHARED
#define SOFTFEC_SAMPLE_KERNELS_SHARED
namespace gr::softfec {
namespace {

/// The filter nearest to the fraction of this time.
inline const float* filter_at(const polyphase_bank& bank, uint64_t time)
{
    const uint64_t half_phases =
        static_cast<uint32_t>(time) >> (time_fraction_bits - 1 - bank.phase_bits);
    return bank.weights + (half_phases + 1) / 2 * 2 * bank.taps;
}

namespace plain {

void copy_usable(const sample* in, size_t count, sample* out)
{
    const auto usable = [](float part) {
        return std::abs(part) < most_usable && std::abs(part) > least_usable ? part : 0;
    };
    for (size_t i = 0; i < count; ++i)
        out[i] = {usable(in[i].real()), usable(in[i].imag())};
}

void multiply(const sample* a, const sample* b, sample factor, size_t count, sample* out)
{
    for (size_t i = 0; i < count; ++i)
        out[i] = a[i] * b[i] * factor;
}

void mix(const sample* a, sample offset, const sample* b, sample factor, size_t count, sample* out)
{
    for (size_t i = 0; i < count; ++i)
        out[i] = (a[i] - offset) * b[i] * factor;
}

void turn(const sample* in, sample first, sample step, size_t count, sample* out)
{
    for (size_t i = 0; i < count; ++i, first *= step)
        out[i] = in[i] * first;
}

void add_multiple(const sample* in, sample factor, size_t count, sample* sum)
{
    for (size_t i = 0; i < count; ++i)
        sum[i] += in[i] * factor;
}

} // namespace plain
} // namespace
} // namespace gr::softfec
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> floats;
constexpr size_t samples_in_vector = hn::MaxLanes(floats) / 2;
using float_vector = hn::Vec<decltype(floats)>;

HWY_INLINE float_vector load(const sample* samples)
{
    return LoadU(floats, reinterpret_cast<const float*>(samples));
}

HWY_INLINE void store(float_vector value, sample* samples)
{
    StoreU(value, floats, reinterpret_cast<float*>(samples));
}

HWY_INLINE float_vector everywhere(sample value)
{
    return OddEven(Set(floats, value.imag()), Set(floats, value.real()));
}

HWY_INLINE float_vector complex_product(float_vector a, float_vector b)
{
    const auto crossed = Xor(Mul(Reverse2(floats, a), DupOdd(b)), everywhere({-0.0F, 0.0F}));
    return MulAdd(a, DupEven(b), crossed);
}

void copy_usable(const sample* in, size_t count, sample* out)
{
    size_t i = 0;
    for (; i + samples_in_vector <= count; i += samples_in_vector) {
        const auto size = Abs(load(in + i));
        const auto usable =
            And(Lt(size, Set(floats, most_usable)), Gt(size, Set(floats, least_usable)));
        store(IfThenElseZero(usable, load(in + i)), out + i);
    }
    plain::copy_usable(in + i, count - i, out + i);
}

void multiply(const sample* a, const sample* b, sample factor, size_t count, sample* out)
{
    size_t i = 0;
    for (; i + samples_in_vector <= count; i += samples_in_vector)
        store(complex_product(complex_product(load(a + i), load(b + i)), everywhere(factor)),
              out + i);
    plain::multiply(a + i, b + i, factor, count - i, out + i);
}

void mix(const sample* a, sample offset, const sample* b, sample factor, size_t count, sample* out)
{
    size_t i = 0;
    for (; i + samples_in_vector <= count; i += samples_in_vector)
        store(complex_product(complex_product(Sub(load(a + i), everywhere(offset)), load(b + i)),
                              everywhere(factor)),
              out + i);
    plain::mix(a + i, offset, b + i, factor, count - i, out + i);
}

void turn(const sample* in, sample first, sample step, size_t count, sample* out)
{
    // Each round multiplies half of the lanes by a power of the step.
    float_vector turns = everywhere(first);
    float_vector stride = everywhere(step);
    const hn::RebindToUnsigned<decltype(floats)> places;
    for (uint32_t bit = 2; bit < Lanes(floats); bit *= 2, stride = complex_product(stride, stride))
        turns = IfThenElse(RebindMask(floats, TestBit(Iota(places, 0), Set(places, bit))),
                           complex_product(turns, stride), turns);
    // Two chains hide the latency.
    float_vector later = complex_product(turns, stride);
    stride = complex_product(stride, stride);
    size_t i = 0;
    for (; i + samples_in_vector <= count; i += samples_in_vector) {
        store(complex_product(load(in + i), turns), out + i);
        const float_vector next = later;
        later = complex_product(turns, stride);
        turns = next;
    }
    std::array<sample, samples_in_vector> last;
    store(turns, last.data());
    for (size_t lane = 0; i + lane < count; ++lane)
        out[i + lane] = in[i + lane] * last[lane];
}

void add_multiple(const sample* in, sample factor, size_t count, sample* sum)
{
    size_t i = 0;
    for (; i + samples_in_vector <= count; i += samples_in_vector)
        store(Add(load(sum + i), complex_product(load(in + i), everywhere(factor))), sum + i);
    plain::add_multiple(in + i, factor, count - i, sum + i);
}

/// Adds the halves of a vector until two complex numbers are left.
template <class Vector>
HWY_INLINE auto folded(Vector sum)
{
    constexpr hn::DFromV<Vector> d;
    if constexpr (hn::MaxLanes(d) == 4)
        return sum;
    else
        return folded(Add(LowerHalf(sum), UpperHalf(hn::Half<hn::DFromV<Vector>>(), sum)));
}

/// Four outputs at once hide the latency of the sums.
template <size_t Outputs>
HWY_INLINE void interpolate_some(const polyphase_bank& bank, const sample* in, uint64_t time,
                                 uint64_t step, sample* out)
{
    const hn::ScalableTag<float> d;
    const float* weights[Outputs];
    const float* parts[Outputs];
    hn::Vec<decltype(d)> sums[Outputs];
    for (size_t i = 0; i < Outputs; ++i, time += step) {
        weights[i] = filter_at(bank, time);
        parts[i] = reinterpret_cast<const float*>(in + (time >> time_fraction_bits));
        sums[i] = Zero(d);
    }
    for (size_t at = 0; at < 2 * bank.taps; at += Lanes(d))
        for (size_t i = 0; i < Outputs; ++i)
            sums[i] = MulAdd(LoadU(d, parts[i] + at), Load(d, weights[i] + at), sums[i]);
    for (size_t i = 0; i < Outputs; ++i) {
        const auto pair = folded(sums[i]);
        StoreU(LowerHalf(Add(pair, Shuffle1032(pair))), hn::FixedTag<float, 2>(),
               reinterpret_cast<float*>(out + i));
    }
}

void interpolate(const polyphase_bank& shared_bank, const sample* in, uint64_t time, uint64_t step,
                 size_t count, sample* out)
{
    const polyphase_bank bank = shared_bank; // which no store can then alias
    size_t done = 0;
    for (; done + 4 <= count; done += 4)
        interpolate_some<4>(bank, in, time + done * step, step, out + done);
    for (; done < count; ++done)
        interpolate_some<1>(bank, in, time + done * step, step, out + done);
}

void correlate(const float* weights, size_t taps, const sample* in, size_t stride, size_t count,
               sample* out)
{
    const hn::ScalableTag<float> d;
    constexpr size_t chains = 8;
    for (size_t first = 0; first < 2 * count; first += chains * Lanes(d)) {
        hn::Vec<decltype(d)> sums[chains];
        for (auto& sum : sums)
            sum = Zero(d);
        const float* parts = reinterpret_cast<const float*>(in) + first;
        for (size_t tap = 0; tap < taps; ++tap, parts += 2 * stride)
            for (size_t i = 0; i < chains; ++i)
                sums[i] = MulAdd(LoadU(d, parts + i * Lanes(d)), Set(d, weights[tap]), sums[i]);
        for (size_t i = 0; i < chains; ++i)
            StoreU(sums[i], d, reinterpret_cast<float*>(out) + first + i * Lanes(d));
    }
}

} // namespace

sample_kernels kernels_of_samples()
{
    return {copy_usable, multiply, mix, turn, add_multiple, interpolate, correlate};
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec {
namespace reference {
namespace {

void interpolate(const polyphase_bank& bank, const sample* in, uint64_t time, uint64_t step,
                 size_t count, sample* out)
{
    for (size_t i = 0; i < count; ++i, time += step) {
        out[i] = 0;
        for (size_t tap = 0; tap < bank.taps; ++tap)
            out[i] += filter_at(bank, time)[2 * tap] * in[(time >> time_fraction_bits) + tap];
    }
}

void correlate(const float* weights, size_t taps, const sample* in, size_t stride, size_t count,
               sample* out)
{
    for (size_t i = 0; i < count; ++i) {
        out[i] = 0;
        for (size_t tap = 0; tap < taps; ++tap)
            out[i] += weights[tap] * in[i + tap * stride];
    }
}

sample_kernels kernels_of_samples()
{
    return {plain::copy_usable,  plain::multiply, plain::mix, plain::turn,
            plain::add_multiple, interpolate,     correlate};
}

} // namespace
} // namespace reference

sample_kernels sample_kernels_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, kernels_of_samples)();
}

} // namespace gr::softfec
#endif
