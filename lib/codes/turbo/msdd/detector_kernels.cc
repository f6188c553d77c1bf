// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/msdd/detector_kernels.h"

#include "simd/simd.h"

#include <cmath>
#include <utility>

// With r the samples, p the predictor's taps and s its error variance, a branch has the metric
//
//     exp(-|r[t] - sum over z of p[z] r[t - z] j^(the sum of its newest z steps)|^2 / s)
//
// Branches that share their older steps share partial sums. BCJR on probabilities then runs over
// the 4^(window - 1) states, with a frame in each lane. Without the backward recursion, beta stays
// 1.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/turbo/msdd/detector_kernels.cc"
#include <hwy/foreach_target.h>

#include "codes/turbo/lane_slice-inl.h"
#include "simd/fast_math-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::turbo::HWY_NAMESPACE {
namespace {
using softfec::HWY_NAMESPACE::exp_of_negative;

struct complex_vector {
    float_vector real;
    float_vector imag;

    HWY_INLINE complex_vector turned() const { return {Neg(imag), real}; }
};

void predict_slice(lane_slice lanes, const lane_samples* samples, size_t symbols, size_t window,
                   const lane_predictor* predictors, lane_values* metrics)
{
    const size_t states = size_t{1} << 2 * (window - 1);
    std::array<complex_vector, size_t{1} << 2 * (max_window - 1)> sums;
    for (size_t time = 1; time <= symbols; ++time, metrics += 4 * states) {
        // By Horner's rule, from the oldest sample: each step turns the sum so far four ways.
        const lane_predictor& predictor = predictors[std::min(time, window) - 1];
        for (size_t lag = window, count = 1; lag > 0; --lag, count *= 4) {
            const auto tap = lag <= time ? lanes.get(predictor.taps[lag - 1]) : Zero(floats);
            const lane_samples& past = samples[time - std::min(lag, time)];
            const complex_vector term{Mul(tap, lanes.get(past.real)),
                                      Mul(tap, lanes.get(past.imag))};
            for (size_t older = count / 4; older-- > 0;) {
                complex_vector sum = sums[older];
                for (size_t step = 0; step < 4; ++step, sum = sum.turned())
                    sums[4 * older + step] = {Add(term.real, sum.real), Add(term.imag, sum.imag)};
            }
            if (count == 1)
                sums[0] = term;
        }
        const complex_vector now{lanes.get(samples[time].real), lanes.get(samples[time].imag)};
        auto least = Set(floats, INFINITY);
        for (size_t state = 0; state < states; ++state) {
            complex_vector sum = sums[state];
            for (size_t step = 0; step < 4; ++step, sum = sum.turned()) {
                const complex_vector error{Sub(now.real, sum.real), Sub(now.imag, sum.imag)};
                const auto cost = MulAdd(error.real, error.real, Mul(error.imag, error.imag));
                lanes.put(cost, metrics[4 * state + step]);
                least = Min(least, cost);
            }
        }
        const auto precision = lanes.get(predictor.precision);
        const auto limit = Set(floats, -std::log(channel_floor));
        for (size_t branch = 0; branch < 4 * states; ++branch)
            lanes.put(
                exp_of_negative(Min(Mul(Sub(lanes.get(metrics[branch]), least), precision), limit)),
                metrics[branch]);
    }
}

constexpr auto older_turns = [] {
    std::array<uint8_t, size_t{1} << 2 * (max_window - 1)> turns{};
    for (size_t state = 0; state < turns.size(); ++state)
        turns[state] = turn_of(state, max_window - 1);
    return turns;
}();

/// Folds the posteriors, oldest step first, into the mean turn over each lag.
HWY_INLINE void write_mean_turns(lane_slice lanes, size_t window, lane_values* posteriors,
                                 lane_samples* out)
{
    for (size_t lag = window; lag > 0; --lag) {
        const size_t count = size_t{1} << 2 * lag;
        by_label by_turn{Zero(floats), Zero(floats), Zero(floats), Zero(floats)};
        for (size_t older = 0; older < count / 4; ++older) {
            const size_t so_far = older_turns[older];
            HWY_UNROLL(4)
            for (size_t turn = 0; turn < 4; ++turn)
                by_turn[turn] =
                    Add(by_turn[turn], lanes.get(posteriors[4 * older + (turn - so_far) % 4]));
        }
        const auto total = sum_of(by_turn);
        lanes.put(Div(Sub(by_turn[0], by_turn[2]), total), out[lag - 1].real);
        lanes.put(Div(Sub(by_turn[1], by_turn[3]), total), out[lag - 1].imag);
        for (size_t branch = count / 4; branch < count; ++branch) {
            lane_values& folded = posteriors[branch & (count / 4 - 1)];
            lanes.put(Add(lanes.get(folded), lanes.get(posteriors[branch])), folded);
        }
    }
}

template <bool Absolute>
void detect_forward(lane_slice lanes, const detection_job job)
{
    const size_t states = job.trellis.states();
    const size_t groups = states / 4; // of four states with the same four predecessors
    lanes.fill(job.scratch, states == 1 ? job.trellis.symbols : states, 1);
    for (size_t time = 0; time < job.trellis.symbols && groups != 0; ++time) {
        const lane_values* metrics = job.trellis.metrics + time * 4 * states;
        const lane_values* alpha = job.scratch + time * states;
        lane_values* next = job.scratch + (time + 1) * states;
        const by_label priors = lanes.get(job.priors[time]);
        auto total = Zero(floats);
        for (size_t group = 0; group < groups; ++group) {
            by_label sums{Zero(floats), Zero(floats), Zero(floats), Zero(floats)};
            HWY_UNROLL(4)
            for (size_t oldest = 0; oldest < 4; ++oldest) {
                const size_t from = oldest * groups + group;
                HWY_UNROLL(4)
                for (size_t digit = 0; digit < 4; ++digit) {
                    const auto metric = lanes.get(metrics[4 * from + digit]);
                    sums[digit] =
                        MulAdd(lanes.get(alpha[from]),
                               Absolute ? Mul(metric, priors[label_of(true, from, digit)]) : metric,
                               sums[digit]);
                }
            }
            HWY_UNROLL(4)
            for (size_t digit = 0; digit < 4; ++digit) {
                sums[digit] = Absolute ? sums[digit] : Mul(sums[digit], priors[gray[digit]]);
                lanes.put(sums[digit], next[4 * group + digit]);
            }
            total = Add(total, sum_of(sums));
        }
        lanes.normalise(next, states, total, message_floor);
    }
}

template <bool Absolute>
void detect_backward(lane_slice lanes, const detection_job job)
{
    const size_t states = job.trellis.states();
    lane_values* beta = job.scratch + (job.trellis.symbols + 1) * states;
    lane_values* previous = beta + states;
    lane_values* posteriors = previous + states;
    lanes.fill(beta, states, 1);
    for (size_t time = job.trellis.symbols; time-- > 0;) {
        const lane_values* metrics = job.trellis.metrics + time * 4 * states;
        const by_label priors = lanes.get(job.priors[time]);
        by_label evidence{Zero(floats), Zero(floats), Zero(floats), Zero(floats)};
        auto total = Zero(floats);
        for (size_t state = 0; state < states; ++state) {
            const auto alpha = lanes.get(job.scratch[time * states + state]);
            by_label weighted;
            HWY_UNROLL(4)
            for (size_t digit = 0; digit < 4; ++digit) {
                const size_t branch = 4 * state + digit;
                const size_t label = label_of(Absolute, state, digit);
                const auto onward =
                    Mul(lanes.get(metrics[branch]), lanes.get(beta[branch & (states - 1)]));
                weighted[digit] = Mul(onward, priors[label]);
                evidence[label] = MulAdd(alpha, onward, evidence[label]);
            }
            // The factor keeps the product of four floors within the range of floats.
            for (size_t digit = 0; job.mean_turns && digit < 4; ++digit)
                lanes.put(Mul(Mul(alpha, Set(floats, 1e20F)), weighted[digit]),
                          posteriors[4 * state + digit]);
            lanes.put(sum_of(weighted), previous[state]);
            total = Add(total, sum_of(weighted));
        }
        lanes.put(evidence, channel_floor, job.evidence[time]);
        if (job.mean_turns)
            write_mean_turns(lanes, job.trellis.window, posteriors,
                             job.mean_turns + time * job.trellis.window);
        if (job.backward) {
            lanes.normalise(previous, states, total, message_floor);
            std::swap(beta, previous);
        }
    }
}

void detect_slice(lane_slice lanes, const detection_job& job)
{
    (job.trellis.absolute ? detect_forward<true> : detect_forward<false>)(lanes, job);
    (job.trellis.absolute ? detect_backward<true> : detect_backward<false>)(lanes, job);
}

} // namespace

detector_kernels kernels_of_detector()
{
    return {on_all_lanes<predict_slice>, on_all_lanes<detect_slice>};
}

} // namespace gr::softfec::turbo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::turbo {

detector_kernels detector_kernels_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, kernels_of_detector)();
}

} // namespace gr::softfec::turbo
#endif
