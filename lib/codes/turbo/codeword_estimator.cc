// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/codeword_estimator.h"

#include "codes/shared/soft_bits.h"

#include <cmath>
#include <numeric>

// BCJR on probabilities in double precision, normalised at each step. The posterior of each output
// is the ratio of the sums of alpha x branch x beta over the branches on which it is 1, and 0.

namespace gr::softfec::turbo {
namespace {

// Derived: a step weighs at most exp(4 x 60) = 1e104, so every sum stays within a double.
constexpr float surest_input = 60;
constexpr double least_weight = 1e-150;

void normalise(double* weights, size_t count)
{
    const double total = std::accumulate(weights, weights + count, 0.0);
    for (size_t i = 0; i < count; ++i)
        weights[i] /= total;
}

} // namespace

codeword_estimator::codeword_estimator(parallel_code code) : d_code(std::move(code)) {}

codeword_estimator::label_weights codeword_estimator::weights_of(const step_values& soft_bits)
{
    label_weights weights{1};
    for (size_t output = 0, known = 1; output < most_outputs; ++output, known *= 2) {
        const double odds = std::exp(limited(soft_bits[output], surest_input));
        for (size_t label = 0; label < known; ++label)
            weights[known + label] = weights[label] * odds;
    }
    return weights;
}

/// A branch is the register's contents, with the bit that has just entered in its lowest place. In
/// the tail that bit is zero.
void codeword_estimator::run(size_t encoder)
{
    std::vector<step_values>& steps = d_steps[encoder];
    const size_t states = size_t{1} << d_code.memory();
    const auto stride = [&](size_t step) { return step < d_code.interleaver.size() ? 1U : 2U; };
    std::vector<uint8_t> labels(2 * states);
    for (unsigned branch = 0; branch < labels.size(); ++branch)
        labels[branch] = d_code.outputs_of(encoder, branch);

    d_forward.assign((steps.size() + 1) * states, 0);
    d_forward[0] = 1;
    for (size_t step = 0; step < steps.size(); ++step) {
        const label_weights weights = weights_of(steps[step]);
        double* next = &d_forward[(step + 1) * states];
        for (size_t branch = 0; branch < labels.size(); branch += stride(step))
            next[branch % states] +=
                d_forward[step * states + branch / 2] * weights[labels[branch]];
        normalise(next, states);
    }

    std::vector<double> backward(states, 1);
    std::vector<double> before(states);
    for (size_t step = steps.size(); step-- > 0; backward.swap(before)) {
        const label_weights weights = weights_of(steps[step]);
        std::array<std::array<double, 2>, most_outputs> sums{};
        std::fill(before.begin(), before.end(), 0);
        for (size_t branch = 0; branch < labels.size(); branch += stride(step)) {
            const double ahead = weights[labels[branch]] * backward[branch % states];
            before[branch / 2] += ahead;
            for (size_t output = 0; output < most_outputs; ++output)
                sums[output][labels[branch] >> output & 1] +=
                    d_forward[step * states + branch / 2] * ahead;
        }
        normalise(before.data(), states);
        for (size_t output = 0; output < most_outputs; ++output)
            steps[step][output] = static_cast<float>(std::log(sums[output][1] + least_weight) -
                                                     std::log(sums[output][0] + least_weight));
    }
}

void codeword_estimator::estimate(const std::array<std::vector<float>, 2>& inputs, float* soft_bits)
{
    for (auto& steps : d_steps)
        steps.assign(d_code.steps(), {});
    for (size_t i = 0; i < d_code.n(); ++i) {
        const auto [encoder, output, step] = d_code.sent[i];
        d_steps[encoder][step][output] += soft_bits[i];
    }
    for (const size_t encoder : {0, 1}) {
        for (size_t step = 0; step < inputs[encoder].size(); ++step)
            d_steps[encoder][step][0] = inputs[encoder][step];
        run(encoder);
    }
    for (const auto [encoder, output, step] : d_code.sent)
        *soft_bits++ = d_steps[encoder][step][output];
}

} // namespace gr::softfec::turbo
