// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/window_kernel.h"

#include "base/arithmetic.h"
#include "simd/simd.h"

#include <stdexcept>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/turbo/window_kernel.cc"
#include <hwy/foreach_target.h>

#include "simd/fast_math-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::turbo::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

using halves = hn::Vec<hn::ScalableTag<int16_t>>;
using floats = hn::Vec<hn::ScalableTag<float>>;

// `sum` is also given a + b, which two branches of a butterfly share.

struct corrected_sum {
    using value = int16_t;
    static HWY_INLINE halves total(halves a, halves b) { return SaturatedAdd(a, b); }
    static HWY_INLINE halves half(halves x) { return hn::ShiftRight<1>(x); }
    static HWY_INLINE halves trusted(halves extrinsic) { return extrinsic; }
    static HWY_INLINE halves sum(halves a, halves b, halves both)
    {
        const auto lift = Set(hn::DFromV<halves>(), window_limits<int16_t>::lift);
        return Max(Max(a, b), Add(half(both), lift));
    }
};

struct max_log_sum : corrected_sum {
    static HWY_INLINE halves trusted(halves x) { return Sub(x, hn::ShiftRight<2>(x)); }
    static HWY_INLINE halves sum(halves a, halves b, halves /*both*/) { return Max(a, b); }
};

struct exact_sum {
    using value = float;
    static HWY_INLINE floats total(floats a, floats b) { return Add(a, b); }
    static HWY_INLINE floats half(floats x) { return Mul(x, Set(hn::DFromV<floats>(), 0.5F)); }
    static HWY_INLINE floats trusted(floats extrinsic) { return extrinsic; }
    static HWY_NOINLINE floats sum(floats a, floats b, floats /*both*/)
    {
        const floats result = softfec::HWY_NAMESPACE::log_of_sum(half(a), half(b));
        return Add(result, result);
    }
};

template <class Sum, unsigned Feedback, size_t Parities>
class window_walk
{
public:
    using value = typename Sum::value;

    window_walk(const window_pass<value>& pass, size_t lane) : d_pass(pass), d_lane(lane) {}

    HWY_INLINE void run() const
    {
        metrics now = load(d_pass.alpha_edge + d_lane, stride);
        for (size_t step = 0; step < d_pass.steps; ++step) {
            store(now, d_pass.scratch + step * states * width, width);
            now = forward(now, branches_at(step));
        }
        store(now, d_pass.alpha_edge + d_lane, stride);
        now = load(d_pass.beta_edge + d_lane, stride);
        for (size_t step = d_pass.steps; step-- > 0;)
            now = backward(now, step);
        store(now, d_pass.beta_edge + d_lane, stride);
    }

private:
    static constexpr hn::ScalableTag<value> tag{};
    static constexpr size_t width = hn::MaxLanes(tag);
    static constexpr size_t stride = window_lanes<value>;
    static constexpr size_t states = size_t{1} << degree_of(Feedback);
    static constexpr size_t butterflies = states / 2;
    using vector = hn::Vec<hn::ScalableTag<value>>;
    using metrics = std::array<vector, states>;
    using branches = std::array<vector, size_t{1} << Parities>;

    /// Where an input of 1 leads from the lower state; from the upper one, it leads to the other.
    static constexpr size_t after_one(size_t b) { return 2 * b + !odd_parity(2 * b & Feedback); }

    static HWY_INLINE metrics load(const value* from, size_t step)
    {
        metrics values;
        HWY_UNROLL(16)
        for (size_t state = 0; state < states; ++state)
            values[state] = Load(tag, from + state * step);
        return values;
    }

    static HWY_INLINE void store(const metrics& values, value* to, size_t step)
    {
        HWY_UNROLL(16)
        for (size_t state = 0; state < states; ++state)
            Store(values[state], tag, to + state * step);
    }

    static HWY_INLINE metrics normalised(metrics values)
    {
        HWY_UNROLL(16)
        for (size_t state = 1; state < states; ++state)
            values[state] = Sub(values[state], values[0]);
        values[0] = Zero(tag);
        return values;
    }

    static HWY_INLINE vector sum(vector a, vector b) { return Sum::sum(a, b, Sum::total(a, b)); }

    /// Those with an input of 1, by their parities.
    HWY_INLINE branches branches_at(size_t step) const
    {
        const size_t at = step * stride + d_lane;
        branches weights;
        weights[0] = Load(tag, d_pass.inputs + at);
        HWY_UNROLL(3)
        for (size_t j = 0; j < Parities; ++j) {
            const vector parity = Load(tag, d_pass.channel + (j + 1) * d_pass.steps * stride + at);
            HWY_UNROLL(4)
            for (size_t label = 0; label < size_t{1} << j; ++label) {
                weights[label + (size_t{1} << j)] = Add(weights[label], parity);
                weights[label] = Sub(weights[label], parity);
            }
        }
        return weights;
    }

    HWY_INLINE metrics forward(const metrics& alpha, const branches& weights) const
    {
        metrics next;
        HWY_UNROLL(8)
        for (size_t b = 0; b < butterflies; ++b) {
            const vector one = weights[d_pass.labels[b]];
            const vector lower = alpha[b];
            const vector upper = alpha[b + butterflies];
            const vector both = Sum::total(lower, upper);
            next[after_one(b)] = Sum::sum(Add(lower, one), Sub(upper, one), both);
            next[after_one(b) ^ 1] = Sum::sum(Sub(lower, one), Add(upper, one), both);
        }
        return normalised(next);
    }

    HWY_INLINE metrics backward(const metrics& beta, size_t step) const
    {
        const branches weights = branches_at(step);
        const value* alphas = d_pass.scratch + step * states * width;
        metrics previous;
        vector ones = Zero(tag);
        vector zeros = Zero(tag);
        HWY_UNROLL(8)
        for (size_t b = 0; b < butterflies; ++b) {
            const vector one = weights[d_pass.labels[b]];
            const vector first = beta[after_one(b)];
            const vector second = beta[after_one(b) ^ 1];
            const vector both = Sum::total(first, second);
            previous[b] = Sum::sum(Add(first, one), Sub(second, one), both);
            previous[b + butterflies] = Sum::sum(Sub(first, one), Add(second, one), both);

            const vector lower = Load(tag, alphas + b * width);
            const vector upper = Load(tag, alphas + (b + butterflies) * width);
            const vector all = Sum::total(Add(lower, first), Add(upper, second));
            const vector by_one = Add(Sum::sum(Add(lower, first), Add(upper, second), all), one);
            const vector by_zero = Sub(Sum::sum(Add(lower, second), Add(upper, first), all), one);
            ones = b == 0 ? by_one : sum(ones, by_one);
            zeros = b == 0 ? by_zero : sum(zeros, by_zero);
        }
        write(Sub(Sum::half(ones), Sum::half(zeros)), step * stride + d_lane);
        return normalised(previous);
    }

    HWY_INLINE void write(vector posterior, size_t at) const
    {
        const vector limit = Set(tag, window_limits<value>::extrinsic);
        const vector extrinsic = Sum::trusted(Sub(posterior, Load(tag, d_pass.inputs + at)));
        Store(posterior, tag, d_pass.posteriors + at);
        Store(Add(Load(tag, d_pass.channel + at), Min(Max(extrinsic, Neg(limit)), limit)), tag,
              d_pass.passed + at);
    }

    const window_pass<value> d_pass;
    const size_t d_lane;
};

template <class Sum, unsigned Feedback, size_t Parities>
HWY_NOINLINE void run_lanes(const window_pass<typename Sum::value>& pass)
{
    constexpr size_t width = hn::MaxLanes(hn::ScalableTag<typename Sum::value>());
    for (size_t lane = 0; lane < pass.lanes; lane += width)
        window_walk<Sum, Feedback, Parities>(pass, lane).run();
}

template <class Sum>
void run_pass(const window_pass<typename Sum::value>& pass)
{
    constexpr unsigned lte = 0b1101;
    constexpr unsigned ccsds = 0b11001;
    if (pass.feedback == lte && pass.parities == 1)
        run_lanes<Sum, lte, 1>(pass);
    else if (pass.feedback == ccsds && pass.parities == 1)
        run_lanes<Sum, ccsds, 1>(pass);
    else if (pass.feedback == ccsds)
        run_lanes<Sum, ccsds, 3>(pass);
    else
        throw std::logic_error("there is no turbo kernel for this trellis");
}

} // namespace

window_kernels all_window_kernels()
{
    return {run_pass<corrected_sum>, run_pass<max_log_sum>, run_pass<exact_sum>};
}

} // namespace gr::softfec::turbo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::turbo {

window_kernels window_kernels_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, all_window_kernels)();
}

} // namespace gr::softfec::turbo
#endif
