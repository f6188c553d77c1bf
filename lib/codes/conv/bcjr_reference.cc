// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/bcjr_kernel.h"

#include "base/log_sum.h"

#include <algorithm>

namespace gr::softfec::conv::reference {
namespace {

template <bool Exact>
double either(double a, double b)
{
    return Exact ? log_sum(a, b) : std::max(a, b);
}

/// Calls visit(from, to, metric, the two sent signs) for each branch of a step.
template <class Visitor>
void for_branches(const trellis_stretch& stretch, size_t step, const Visitor& visit)
{
    for (size_t from = 0; from < states; ++from) {
        for (size_t input = 0; input < 2; ++input) {
            const size_t j = from % butterflies;
            const float flip = from / butterflies == input ? 1 : -1;
            const std::array sent{flip * (*stretch.signs)[0][j], flip * (*stretch.signs)[1][j]};
            visit(from, 2 * j + input,
                  sent[0] * stretch.pairs[2 * step] + sent[1] * stretch.pairs[2 * step + 1] +
                      (input == 1 ? stretch.priors[step] : 0),
                  sent);
        }
    }
}

void store_relative(const std::array<double, states>& metrics, state_metrics& out)
{
    std::transform(metrics.begin(), metrics.end(), out.begin(),
                   [&](double metric) { return metric - metrics[0]; });
}

template <bool Exact>
void forward(const trellis_stretch& stretch, state_metrics* alphas)
{
    for (size_t step = 0; step < stretch.steps; ++step) {
        std::array<double, states> next{};
        next.fill(impossible);
        for_branches(stretch, step, [&](size_t from, size_t to, double metric, auto /*sent*/) {
            next[to] = either<Exact>(next[to], alphas[step][from] + metric);
        });
        store_relative(next, alphas[step + 1]);
    }
}

template <bool Exact>
void backward(const trellis_stretch& stretch, const state_metrics* alphas, state_metrics& beta,
              float* inputs, float* code_bits)
{
    for (size_t step = stretch.steps; step-- > 0;) {
        std::array<double, states> previous{};
        previous.fill(impossible);
        std::array<std::array<double, 2>, 3> by_value{}; // of the input and the two outputs
        by_value.fill({impossible, impossible});
        for_branches(stretch, step, [&](size_t from, size_t to, double metric, auto sent) {
            previous[from] = either<Exact>(previous[from], metric + beta[to]);
            const std::array<bool, 3> values{to % 2 == 1, sent[0] > 0, sent[1] > 0};
            for (size_t bit = 0; bit < values.size(); ++bit) {
                double& sum = by_value[bit][values[bit] ? 1 : 0];
                sum = either<Exact>(sum, alphas[step][from] + metric + beta[to]);
            }
        });
        inputs[step] = static_cast<float>(by_value[0][1] - by_value[0][0]);
        for (size_t stream = 0; code_bits && stream < 2; ++stream)
            code_bits[2 * step + stream] =
                static_cast<float>(by_value[1 + stream][1] - by_value[1 + stream][0]);
        store_relative(previous, beta);
    }
}

} // namespace

bcjr_kernel kernel_of_bcjr(bool exact)
{
    return exact ? bcjr_kernel{forward<true>, backward<true>}
                 : bcjr_kernel{forward<false>, backward<false>};
}

} // namespace gr::softfec::conv::reference
