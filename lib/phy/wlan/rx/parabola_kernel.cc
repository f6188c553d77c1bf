// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/parabola_kernel.h"

#include "simd/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "phy/wlan/rx/parabola_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::wlan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

double fit_parabolas(const parabola_fit& shared)
{
    const parabola_fit fit = shared; // which no store can then alias
    constexpr hn::ScalableTag<double> tag;
    auto distance = Zero(tag);
    for (size_t part = 0; part < 2; ++part)
        for (size_t tone = 0; tone < fit.count; tone += Lanes(tag)) {
            auto value = Zero(tag);
            HWY_UNROLL(3)
            for (size_t power = 0; power < 3; ++power) {
                const size_t at = (3 * part + power) * fit.sum_pitch + tone;
                value = MulAdd(LoadU(tag, fit.weights + power * fit.count + tone),
                               Sub(LoadU(tag, fit.after + at), LoadU(tag, fit.before + at)), value);
            }
            StoreU(value, tag, fit.fitted + part * fit.count + tone);
            const auto error = Sub(value, LoadU(tag, fit.measured + part * fit.count + tone));
            distance = MulAdd(error, error, distance);
        }
    return GetLane(SumOfLanes(tag, distance));
}

} // namespace gr::softfec::wlan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::wlan {
namespace reference {
namespace {

double fit_parabolas(const parabola_fit& fit)
{
    double distance = 0;
    for (size_t place = 0; place < 2 * fit.count; ++place) {
        const size_t tone = place % fit.count;
        double value = 0;
        for (size_t power = 0; power < 3; ++power) {
            const size_t at = (place / fit.count * 3 + power) * fit.sum_pitch + tone;
            value += fit.weights[power * fit.count + tone] * (fit.after[at] - fit.before[at]);
        }
        fit.fitted[place] = value;
        distance += (value - fit.measured[place]) * (value - fit.measured[place]);
    }
    return distance;
}

} // namespace
} // namespace reference

parabola_kernel parabola_kernel_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, fit_parabolas);
}

} // namespace gr::softfec::wlan
#endif
