// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/window_kernel.h"

#include "base/arithmetic.h"
#include "simd/simd.h"

#include <stdexcept>
#include <type_traits>

// Log-MAP on costs, with a window in each lane and a vector for each state. With c the cost of a
// branch, and min* for -ln(exp(-a) + exp(-b)),
//
//     alpha[t + 1][to] = min* (alpha[t][from] + c),    beta[t][from] = min* (c + beta[t + 1][to])
//
// and a bit's LLR is the min* of alpha + c + beta over the branches with input 0, less that over
// those with 1. The rules differ in their min*: linear-log-MAP, scaled max-log-MAP, or exact. A
// window's edges come from a short run through its neighbours, which starts from the metrics of the
// last iteration. The polynomials are template arguments, so the loops over the states unroll.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/turbo/window_kernel.cc"
#include <hwy/foreach_target.h>

#include "simd/fast_math-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::turbo::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<int8_t> signed_tag;
constexpr hn::ScalableTag<uint8_t> cost_tag;
constexpr hn::ScalableTag<float> float_tag;
using signed_bytes = hn::Vec<decltype(signed_tag)>;
using bytes = hn::Vec<decltype(cost_tag)>;
using floats = hn::Vec<decltype(float_tag)>;

// `sum` is also given `middle(a, b)`, which the two results of a butterfly share.

struct corrected_sum {
    using value = int8_t;
    static HWY_INLINE bytes cost_of(signed_bytes x)
    {
        return BitCast(cost_tag, Max(x, Zero(signed_tag)));
    }
    static HWY_INLINE signed_bytes value_of(bytes x) { return BitCast(signed_tag, x); }
    static HWY_INLINE bytes add(bytes a, bytes b) { return SaturatedAdd(a, b); }
    static HWY_INLINE bytes excess(bytes a, bytes b) { return SaturatedSub(a, b); }
    static HWY_INLINE bytes less(bytes a, bytes b) { return SaturatedSub(a, b); }
    static HWY_INLINE signed_bytes total(signed_bytes a, signed_bytes b)
    {
        return SaturatedAdd(a, b);
    }
    static HWY_INLINE bytes trusted(bytes extrinsic) { return extrinsic; }
    static HWY_INLINE bytes sum(bytes a, bytes b, bytes middle) { return Min(Min(a, b), middle); }
    static HWY_INLINE bytes middle(bytes a, bytes b)
    {
        return SaturatedSub(AverageRound(a, b), Set(cost_tag, window_limits<int8_t>::lift));
    }
};

struct max_log_sum : corrected_sum {
    static HWY_INLINE bytes sum(bytes a, bytes b, bytes /*middle*/) { return Min(a, b); }
    static HWY_INLINE bytes trusted(bytes x)
    {
        return Sub(x, hn::ShiftRight<2>(SaturatedAdd(x, Set(cost_tag, 3))));
    }
};

struct exact_sum {
    using value = float;
    static HWY_INLINE floats cost_of(floats x) { return Max(x, Zero(float_tag)); }
    static HWY_INLINE floats value_of(floats x) { return x; }
    static HWY_INLINE floats add(floats a, floats b) { return Add(a, b); }
    static HWY_INLINE floats excess(floats a, floats b) { return cost_of(Sub(a, b)); }
    static HWY_INLINE floats less(floats a, floats b) { return Sub(a, b); }
    static HWY_INLINE floats total(floats a, floats b) { return Add(a, b); }
    static HWY_INLINE floats trusted(floats extrinsic) { return extrinsic; }
    static HWY_INLINE floats middle(floats a, floats /*b*/) { return a; }
    static HWY_NOINLINE floats sum(floats a, floats b, floats /*middle*/)
    {
        return Neg(softfec::HWY_NAMESPACE::log_of_sum(Neg(a), Neg(b)));
    }
};

/// With a `Parity` polynomial, the labels are constants; without, there are three parities.
template <class Sum, unsigned Feedback, unsigned Parity>
class window_walk
{
public:
    using value = typename Sum::value;
    using limits = window_limits<value>;
    using cost = typename limits::cost;
    static constexpr hn::ScalableTag<cost> tag{};
    static constexpr size_t width = hn::MaxLanes(tag);

    window_walk(const window_pass<value>& pass, size_t lane) : d_pass(pass), d_lane(lane) {}

    HWY_INLINE void warm_up() const
    {
        metrics now = load(d_pass.alpha_late);
        for (size_t step = d_pass.steps - warm_up_steps; step < d_pass.steps; ++step)
            now = forward(now, step);
        store(now, d_pass.alpha_start + d_lane, d_pass.pitch);
        now = load(d_pass.beta_late);
        for (size_t step = warm_up_steps; step-- > 0;)
            now = backward<false>(now, step);
        store(now, d_pass.beta_start + d_lane, d_pass.pitch);
    }

    HWY_INLINE void decode() const
    {
        metrics now = load(d_pass.alpha_start);
        for (size_t step = 0; step < d_pass.steps; ++step) {
            store(now, d_pass.scratch + step * states * width, width);
            if (HWY_UNLIKELY(step + warm_up_steps == d_pass.steps))
                store(now, d_pass.alpha_late + d_lane, d_pass.pitch);
            now = forward(now, step);
        }
        now = load(d_pass.beta_start);
        for (size_t step = d_pass.steps; step-- > 0;) {
            now = backward<true>(now, step);
            if (HWY_UNLIKELY(step == warm_up_steps))
                store(now, d_pass.beta_late + d_lane, d_pass.pitch);
        }
    }

private:
    static constexpr hn::ScalableTag<value> value_tag{};
    static constexpr size_t states = size_t{1} << degree_of(Feedback);
    static constexpr size_t butterflies = states / 2;
    static constexpr size_t parities = Parity != 0 ? 1 : 3;
    static constexpr size_t labels = size_t{2} << parities;
    using vector = hn::Vec<hn::ScalableTag<cost>>;
    using metrics = std::array<vector, states>;

    HWY_INLINE metrics load(const cost* from) const
    {
        metrics values;
        HWY_UNROLL(16)
        for (size_t state = 0; state < states; ++state)
            values[state] = Load(tag, from + d_lane + state * d_pass.pitch);
        return values;
    }

    static HWY_INLINE void store(const metrics& values, cost* to, size_t pitch)
    {
        HWY_UNROLL(16)
        for (size_t state = 0; state < states; ++state)
            Store(values[state], tag, to + state * pitch);
    }

    static HWY_INLINE metrics normalised(metrics values, size_t step)
    {
        if (step % steps_between_normalising != 0)
            return values;
        std::array<vector, 2> least{values[0], values[1]};
        HWY_UNROLL(16)
        for (size_t state = 2; state < states; ++state)
            least[state % 2] = Min(least[state % 2], values[state]);
        const vector lowest = Min(least[0], least[1]);
        const vector best = Set(tag, limits::best);
        HWY_UNROLL(16)
        for (size_t state = 0; state < states; ++state)
            values[state] = std::is_same_v<Sum, corrected_sum>
                                ? Sum::add(Sub(values[state], lowest), best)
                                : Sub(values[state], lowest);
        return values;
    }

    static HWY_INLINE vector sum(vector a, vector b) { return Sum::sum(a, b, Sum::middle(a, b)); }

    /// That of the branches with input 1. The input is its lowest bit.
    HWY_INLINE size_t label_of(unsigned b) const
    {
        return 1 +
               2 * (Parity != 0 ? odd_parity(after_one(b, Feedback) & Parity) : d_pass.labels[b]);
    }

    /// Of a 0, and of a 1.
    static HWY_INLINE std::array<vector, 2> costs_of(const value* soft_bits)
    {
        const auto soft_bit = Load(value_tag, soft_bits);
        const vector of_zero = Sum::cost_of(soft_bit);
        return {of_zero, Sub(of_zero, BitCast(tag, soft_bit))};
    }

    /// One parity cannot overflow, and a plain sum is faster.
    static HWY_INLINE vector add_parity(vector a, vector b)
    {
        return parities == 1 ? Add(a, b) : Sum::add(a, b);
    }

    HWY_INLINE std::array<vector, labels> branches_at(size_t step) const
    {
        const auto input = costs_of(d_pass.inputs + step * d_pass.pitch + d_lane);
        std::array<vector, labels> costs;
        costs[0] = input[0];
        costs[1] = input[1];
        HWY_UNROLL(3)
        for (size_t j = 0; j < parities; ++j) {
            const auto parity =
                costs_of(d_pass.parity + step * d_pass.parity_pitch + j * d_pass.pitch + d_lane);
            HWY_UNROLL(8)
            for (size_t label = 0; label < size_t{2} << j; ++label) {
                costs[label + (size_t{2} << j)] = add_parity(costs[label], parity[1]);
                costs[label] = add_parity(costs[label], parity[0]);
            }
        }
        return costs;
    }

    HWY_INLINE metrics forward(const metrics& alpha, size_t step) const
    {
        const auto costs = branches_at(step);
        metrics next;
        HWY_UNROLL(8)
        for (unsigned b = 0; b < butterflies; ++b) {
            const vector one = costs[label_of(b)];
            const vector zero = costs[labels - 1 - label_of(b)];
            const vector lower = Sum::add(alpha[b], one);
            const vector upper = Sum::add(alpha[b + butterflies], zero);
            const vector middle = Sum::middle(lower, upper);
            next[after_one(b, Feedback)] = Sum::sum(lower, upper, middle);
            next[after_one(b, Feedback) ^ 1] =
                Sum::sum(Sum::add(alpha[b], zero), Sum::add(alpha[b + butterflies], one), middle);
        }
        return normalised(next, step);
    }

    template <bool Writes>
    HWY_INLINE metrics backward(const metrics& beta, size_t step) const
    {
        const auto costs = branches_at(step);
        const cost* alphas = d_pass.scratch + step * states * width;
        metrics previous;
        std::array<vector, 2> by_input;
        HWY_UNROLL(8)
        for (unsigned b = 0; b < butterflies; ++b) {
            const vector one = costs[label_of(b)];
            const vector zero = costs[labels - 1 - label_of(b)];
            const vector first = beta[after_one(b, Feedback)];
            const vector second = beta[after_one(b, Feedback) ^ 1];
            // From each state of the butterfly on, by the input.
            const std::array<vector, 2> lower{Sum::add(second, zero), Sum::add(first, one)};
            const std::array<vector, 2> upper{Sum::add(first, zero), Sum::add(second, one)};
            const vector middle = Sum::middle(lower[0], lower[1]);
            previous[b] = Sum::sum(lower[0], lower[1], middle);
            previous[b + butterflies] = Sum::sum(upper[0], upper[1], middle);
            HWY_UNROLL(2)
            for (size_t input = 0; input < 2 && Writes; ++input) {
                const vector paths =
                    sum(Sum::add(lower[input], Load(tag, alphas + b * width)),
                        Sum::add(upper[input], Load(tag, alphas + (b + butterflies) * width)));
                by_input[input] = b == 0 ? paths : sum(by_input[input], paths);
            }
        }
        if constexpr (Writes)
            write(by_input, step * d_pass.pitch + d_lane);
        return normalised(previous, step);
    }

    HWY_INLINE void write(const std::array<vector, 2>& by_input, size_t at) const
    {
        const auto input = costs_of(d_pass.inputs + at);
        const vector zero = Sum::less(by_input[0], input[0]);
        const vector one = Sum::less(by_input[1], input[1]);
        const vector limit = Set(tag, limits::extrinsic);
        const auto extrinsic = Sub(Sum::value_of(Min(Sum::trusted(Sum::excess(zero, one)), limit)),
                                   Sum::value_of(Min(Sum::trusted(Sum::excess(one, zero)), limit)));
        Store(Add(Load(value_tag, d_pass.systematic + at), extrinsic), value_tag,
              d_pass.passed + at);
        Store(Sum::total(Load(value_tag, d_pass.inputs + at), extrinsic), value_tag,
              d_pass.posteriors + at);
    }

    const window_pass<value> d_pass;
    const size_t d_lane;
};

template <class Walk, bool WarmsUp>
HWY_NOINLINE void run_lanes(const window_pass<typename Walk::value>& pass)
{
    for (size_t lane = 0; lane < pass.lanes; lane += Walk::width)
        if constexpr (WarmsUp)
            Walk(pass, lane).warm_up();
        else
            Walk(pass, lane).decode();
}

template <class Sum, bool WarmsUp>
void run_pass(const window_pass<typename Sum::value>& pass)
{
    constexpr unsigned lte_feedback = 0b1101;
    constexpr unsigned ccsds_feedback = 0b11001;
    if (pass.feedback == lte_feedback && pass.parities == 1)
        run_lanes<window_walk<Sum, lte_feedback, 0b1011>, WarmsUp>(pass);
    else if (pass.feedback == 037 && pass.parities == 1)
        run_lanes<window_walk<Sum, 037, 021>, WarmsUp>(pass);
    else if (pass.feedback == ccsds_feedback && pass.parities == 1)
        run_lanes<window_walk<Sum, ccsds_feedback, 0b11011>, WarmsUp>(pass);
    else if (pass.feedback == ccsds_feedback)
        run_lanes<window_walk<Sum, ccsds_feedback, 0>, WarmsUp>(pass);
    else
        throw std::logic_error("there is no turbo kernel for this trellis");
}

} // namespace

window_kernels all_window_kernels()
{
    // Exact decoding has one window.
    return {{run_pass<corrected_sum, true>, run_pass<corrected_sum, false>},
            {run_pass<max_log_sum, true>, run_pass<max_log_sum, false>},
            {nullptr, run_pass<exact_sum, false>}};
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
