// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/constituent_kernel.h"

#include "simd/simd.h"

// The BCJR (forward-backward) algorithm on probabilities, with a frame in each lane. With g the
// weight of a branch's label,
//
//     alpha[t + 1][to] = sum of alpha[t][from] g,    beta[t][from] = sum of g beta[t + 1][to]
//
// and a label's extrinsic weight is the sum of alpha[t][from] beta[t + 1][to] over its branches.
// Each step is normalised, so there is no logarithm or exponential. It takes any polynomials.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/turbo/constituent_kernel.cc"
#include <hwy/foreach_target.h>

#include "codes/turbo/lane_slice-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::turbo::HWY_NAMESPACE {
namespace {

void decode_slice(lane_slice lanes, const constituent& code, const pair_weights* inputs,
                  lane_values* alphas, pair_weights* outputs)
{
    const size_t states = code.states;
    const size_t steps = code.steps.size();
    lanes.fill(alphas, states, state_floor);
    lanes.fill(alphas, 1, 1);
    for (size_t time = 0; time < steps; ++time) {
        const lane_values* alpha = alphas + time * states;
        lane_values* next = alphas + (time + 1) * states;
        auto total = Zero(floats);
        for (size_t state = 0; state < states; ++state) {
            const size_t lower = state / 2;
            const size_t upper = lower + states / 2;
            const auto sum =
                MulAdd(lanes.get(alpha[lower]),
                       lanes.get(inputs[time][code.branches[lower][state % 2].label]),
                       Mul(lanes.get(alpha[upper]),
                           lanes.get(inputs[time][code.branches[upper][state % 2].label])));
            lanes.put(sum, next[state]);
            total = Add(total, sum);
        }
        lanes.normalise(next, states, total, state_floor);
    }

    lane_values* beta = alphas + (steps + 1) * states;
    lane_values* previous = beta + states;
    lanes.fill(beta, states, code.terminated ? state_floor : 1);
    lanes.fill(beta, 1, 1);
    for (size_t time = steps; time-- > 0; std::swap(beta, previous)) {
        by_label weights{Zero(floats), Zero(floats), Zero(floats), Zero(floats)};
        auto total = Zero(floats);
        for (size_t state = 0; state < states; ++state) {
            auto sum = Zero(floats);
            for (const auto& branch : code.branches[state])
                sum = MulAdd(lanes.get(beta[branch.next]), lanes.get(inputs[time][branch.label]),
                             sum);
            lanes.put(sum, previous[state]);
            total = Add(total, sum);
        }
        HWY_UNROLL(4)
        for (size_t label = 0; label < 4; ++label)
            for (const auto& [from, to] : code.by_label[label])
                weights[label] = MulAdd(lanes.get(alphas[time * states + from]),
                                        lanes.get(beta[to]), weights[label]);
        lanes.put(weights, message_floor, outputs[time]);
        lanes.normalise(previous, states, total, state_floor);
    }
}

} // namespace

void decode_constituent(const constituent& code, const pair_weights* inputs, lane_values* scratch,
                        pair_weights* outputs)
{
    on_all_lanes<decode_slice, const constituent&>(code, inputs, scratch, outputs);
}

} // namespace gr::softfec::turbo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::turbo {

constituent_kernel constituent_kernel_for(instruction_set set)
{
    return SOFTFEC_KERNEL(set, decode_constituent);
}

} // namespace gr::softfec::turbo
#endif
