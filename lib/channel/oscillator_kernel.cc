// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/oscillator_kernel.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "channel/oscillator_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {
namespace {
#if SOFTFEC_VECTOR_PASS

namespace hn = hwy::HWY_NAMESPACE;

void sum_oscillators(const oscillator* oscillators, size_t count, float* sum)
{
    const hn::ScalableTag<float> floats;
    constexpr size_t lanes = hn::MaxLanes(floats);
    // A local sum, which nothing else can point to, stays in registers.
    alignas(widest_vector_bytes) std::array<float, oscillator::span> total{};
    for (const oscillator* one = oscillators; one != oscillators + count; ++one) {
        const auto real = hn::Set(floats, static_cast<float>(one->phasor.real()));
        const auto imag = hn::Set(floats, static_cast<float>(one->phasor.imag()));
        const auto amplitude = hn::Set(floats, one->amplitude);
        for (size_t i = 0; i < oscillator::span; i += lanes) {
            const auto wave = hn::Sub(hn::Mul(real, hn::Load(floats, &one->cosines[i])),
                                      hn::Mul(imag, hn::Load(floats, &one->sines[i])));
            hn::Store(hn::Add(hn::Load(floats, &total[i]), hn::Mul(amplitude, wave)), floats,
                      &total[i]);
        }
    }
    std::copy(total.begin(), total.end(), sum);
}

#endif
} // namespace
} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::softfec {
namespace reference {
namespace {

void sum_oscillators(const oscillator* oscillators, size_t count, float* sum)
{
    std::fill_n(sum, oscillator::span, 0);
    for (const oscillator* one = oscillators; one != oscillators + count; ++one) {
        const auto start = std::complex<float>(one->phasor);
        for (size_t i = 0; i < oscillator::span; ++i)
            sum[i] +=
                one->amplitude * (start.real() * one->cosines[i] - start.imag() * one->sines[i]);
    }
}

} // namespace
} // namespace reference

oscillator_kernel oscillator_kernel_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, sum_oscillators);
}

} // namespace gr::softfec
#endif
