// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/window_kernel.h"

#include "base/arithmetic.h"
#include "base/log_sum.h"

#include <algorithm>
#include <vector>

namespace gr::softfec::turbo::reference {
namespace {

struct corrected_sum {
    using value = int16_t;
    using metric = int;
    static int half(int x) { return x >> 1; }
    static int trusted(int extrinsic) { return extrinsic; }
    static int sum(int a, int b)
    {
        return std::max(
            {a, b, half(std::clamp(a + b, -32768, 32767)) + window_limits<value>::lift});
    }
};

struct max_log_sum : corrected_sum {
    static int trusted(int extrinsic) { return extrinsic - (extrinsic >> 2); }
    static int sum(int a, int b) { return std::max(a, b); }
};

struct exact_sum {
    using value = float;
    using metric = double;
    static double half(double x) { return x / 2; }
    static double trusted(double extrinsic) { return extrinsic; }
    static double sum(double a, double b) { return 2 * log_sum(a / 2, b / 2); }
};

template <class Sum>
class lane_walk
{
public:
    using value = typename Sum::value;
    using metric = typename Sum::metric;
    using metrics = std::vector<metric>;

    lane_walk(const window_pass<value>& pass, size_t lane)
        : d_pass(pass), d_lane(lane), d_half(size_t{1} << (degree_of(pass.feedback) - 1))
    {
    }

    void run() const
    {
        std::vector<metrics> alphas{load(d_pass.alpha_edge)};
        for (size_t step = 0; step < d_pass.steps; ++step)
            alphas.push_back(forward(alphas.back(), step));
        store(alphas.back(), d_pass.alpha_edge);
        metrics beta = load(d_pass.beta_edge);
        for (size_t step = d_pass.steps; step-- > 0;) {
            write(alphas[step], beta, step);
            beta = backward(beta, step);
        }
        store(beta, d_pass.beta_edge);
    }

private:
    size_t at(size_t row) const { return row * window_lanes<value> + d_lane; }
    size_t after_one(size_t b) const { return 2 * b + !odd_parity(2 * b & d_pass.feedback); }

    metrics load(const value* edge) const
    {
        metrics values;
        for (size_t state = 0; state < 2 * d_half; ++state)
            values.push_back(edge[at(state)]);
        return values;
    }

    void store(const metrics& values, value* edge) const
    {
        for (size_t state = 0; state < values.size(); ++state)
            edge[at(state)] = static_cast<value>(values[state]);
    }

    static metrics normalised(metrics values)
    {
        const metric first = values[0];
        for (metric& one : values)
            one -= first;
        return values;
    }

    metric weight_of_one(size_t b, size_t step) const
    {
        metric weight = d_pass.inputs[at(step)];
        for (size_t j = 0; j < d_pass.parities; ++j)
            weight += d_pass.channel[at((j + 1) * d_pass.steps + step)] *
                      ((d_pass.labels[b] >> j & 1) != 0 ? 1 : -1);
        return weight;
    }

    metrics forward(const metrics& alpha, size_t step) const
    {
        metrics next(alpha.size());
        for (size_t b = 0; b < d_half; ++b) {
            const metric one = weight_of_one(b, step);
            next[after_one(b)] = Sum::sum(alpha[b] + one, alpha[b + d_half] - one);
            next[after_one(b) ^ 1] = Sum::sum(alpha[b] - one, alpha[b + d_half] + one);
        }
        return normalised(next);
    }

    metrics backward(const metrics& beta, size_t step) const
    {
        metrics previous(beta.size());
        for (size_t b = 0; b < d_half; ++b) {
            const metric one = weight_of_one(b, step);
            previous[b] = Sum::sum(beta[after_one(b)] + one, beta[after_one(b) ^ 1] - one);
            previous[b + d_half] = Sum::sum(beta[after_one(b)] - one, beta[after_one(b) ^ 1] + one);
        }
        return normalised(previous);
    }

    void write(const metrics& alpha, const metrics& beta, size_t step) const
    {
        std::array<metric, 2> by_input{};
        for (size_t b = 0; b < d_half; ++b)
            for (const size_t input : {0, 1}) {
                const size_t next = after_one(b) ^ input ^ 1;
                const metric paths =
                    Sum::sum(alpha[b] + beta[next], alpha[b + d_half] + beta[next ^ 1]) +
                    (input == 1 ? 1 : -1) * weight_of_one(b, step);
                by_input[input] = b == 0 ? paths : Sum::sum(by_input[input], paths);
            }
        const metric posterior = Sum::half(by_input[1]) - Sum::half(by_input[0]);
        const metric limit = window_limits<value>::extrinsic;
        const metric extrinsic = Sum::trusted(posterior - d_pass.inputs[at(step)]);
        d_pass.posteriors[at(step)] = static_cast<value>(posterior);
        d_pass.passed[at(step)] =
            static_cast<value>(d_pass.channel[at(step)] + std::clamp(extrinsic, -limit, limit));
    }

    const window_pass<value>& d_pass;
    size_t d_lane;
    size_t d_half; ///< of the number of states
};

template <class Sum>
void run_pass(const window_pass<typename Sum::value>& pass)
{
    for (size_t lane = 0; lane < pass.lanes; ++lane)
        lane_walk<Sum>(pass, lane).run();
}

} // namespace

window_kernels all_window_kernels()
{
    return {run_pass<corrected_sum>, run_pass<max_log_sum>, run_pass<exact_sum>};
}

} // namespace gr::softfec::turbo::reference
