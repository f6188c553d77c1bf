// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/check_kernel.h"

#include "simd/simd.h"

#include <algorithm>
#include <array>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/conv/check_kernel.cc"
#include <hwy/foreach_target.h>

#include "codes/shared/error_odds-inl.h"

#ifndef SOFTFEC_CHECK_REFERENCE
#define SOFTFEC_CHECK_REFERENCE
namespace gr::softfec::conv::reference {
namespace {

void update(const check_runs& check, check_rule rule, float* messages, float* changes,
            float* scratch)
{
    float* inputs = scratch;
    float* results = scratch + check.weight;
    for (size_t time = 0; time < check.length; ++time) {
        for (size_t e = 0; e < check.weight; ++e)
            inputs[e] = check.posteriors[e][time] - messages[e * check.length + time];
        reference_sum_product(inputs, check.weight, results + check.weight, results);
        for (size_t e = 0, at = time; e < check.weight; ++e, at += check.length) {
            changes[at] = rule.step * (rule.scale * results[e] - messages[at]);
            messages[at] += changes[at];
        }
    }
}

void accumulate(float* run, const float* values, float factor, size_t length)
{
    for (size_t time = 0; time < length; ++time)
        run[time] += factor * values[time];
}

void combine(const check_runs& check, float* out)
{
    for (size_t time = 0; time < check.length; ++time) {
        float least = INFINITY;
        bool odd = false;
        for (size_t e = 0; e < check.weight; ++e) {
            least = std::min(least, std::abs(check.posteriors[e][time]));
            odd ^= std::signbit(check.posteriors[e][time]);
        }
        out[time] = odd ? -least : least;
    }
}

} // namespace

check_kernel kernel_of_checks()
{
    return {update, accumulate, combine};
}

} // namespace gr::softfec::conv::reference
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::conv::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;
using softfec::HWY_NAMESPACE::leave_each_out;
using softfec::HWY_NAMESPACE::with_other_signs;

constexpr hn::ScalableTag<float> floats;
constexpr size_t lanes = hn::MaxLanes(floats);
using error_odds = softfec::HWY_NAMESPACE::error_odds<hn::ScalableTag<float>>;

/// Works on a few vectors at a time, in short loops, so that their long chains overlap.
void update(const check_runs& check, check_rule rule, float* messages, float* changes,
            float* scratch)
{
    constexpr size_t span = run_granule / lanes;
    const size_t weight = check.weight;
    const size_t length = check.length;
    // Each by vector, then edge.
    auto* inputs = reinterpret_cast<error_odds::vector*>(scratch);
    auto* odds = inputs + span * weight;
    auto* others = reinterpret_cast<error_odds*>(odds + span * weight);
    std::array<error_odds::vector, span> parities;
    for (size_t first = 0; first < length; first += span * lanes) {
        for (size_t e = 0; e < weight; ++e) {
            for (size_t i = 0, at = first; i < span; ++i, at += lanes) {
                inputs[i * weight + e] = Sub(LoadU(floats, check.posteriors[e] + at),
                                             Load(floats, messages + e * length + at));
                odds[i * weight + e] = error_odds::of_bit(inputs[i * weight + e]);
            }
        }
        for (size_t i = 0; i < span; ++i)
            parities[i] =
                leave_each_out(inputs + i * weight, odds + i * weight, weight, others + i * weight);
        for (size_t e = 0; e < weight; ++e) {
            for (size_t i = 0, at = e * length + first; i < span; ++i, at += lanes) {
                const auto result = with_other_signs(others[i * weight + e].magnitude(),
                                                     parities[i], inputs[i * weight + e]);
                const auto old = Load(floats, messages + at);
                const auto change =
                    Mul(Set(floats, rule.step), MulSub(Set(floats, rule.scale), result, old));
                Store(change, floats, changes + at);
                Store(Add(old, change), floats, messages + at);
            }
        }
    }
}

void accumulate(float* run, const float* values, float factor, size_t length)
{
    for (size_t time = 0; time < length; time += lanes)
        StoreU(MulAdd(Set(floats, factor), Load(floats, values + time), LoadU(floats, run + time)),
               floats, run + time);
}

void combine(const check_runs& check, float* out)
{
    for (size_t time = 0; time < check.length; time += lanes) {
        auto least = Set(floats, INFINITY);
        auto signs = Zero(floats);
        for (size_t e = 0; e < check.weight; ++e) {
            const auto value = LoadU(floats, check.posteriors[e] + time);
            least = Min(least, Abs(value));
            signs = Xor(signs, value);
        }
        StoreU(CopySignToAbs(least, signs), floats, out + time);
    }
}

} // namespace

check_kernel kernel_of_checks()
{
    return {update, accumulate, combine};
}

} // namespace gr::softfec::conv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::conv {

check_kernel check_kernel_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, kernel_of_checks)();
}

} // namespace gr::softfec::conv
#endif
