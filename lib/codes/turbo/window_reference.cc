// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/window_kernel.h"

#include "base/arithmetic.h"
#include "base/log_sum.h"

#include <algorithm>
#include <cmath>
#include <vector>

// The recursions of window_kernel.cc, a lane at a time and for any polynomials. In bytes it rounds
// and saturates as the vectors do, so the results are equal.

namespace gr::softfec::turbo::reference {
namespace {

struct corrected_sum {
    using value = int8_t;
    using metric = int;
    static constexpr int best = window_limits<value>::best;
    static int in_range(int cost) { return std::clamp(cost, 0, 255); }
    static int total(int a, int b) { return std::clamp(a + b, -128, 127); }
    static int trusted(int size) { return size; }
    static int middle(int a, int b)
    {
        return in_range((a + b + 1) / 2 - window_limits<value>::lift);
    }
    static int sum(int a, int b, int middle) { return std::min({a, b, middle}); }
};

struct max_log_sum : corrected_sum {
    static constexpr int best = 0;
    static int trusted(int size) { return size - in_range(size + 3) / 4; }
    static int sum(int a, int b, int /*middle*/) { return std::min(a, b); }
};

struct exact_sum {
    using value = float;
    using metric = double;
    static constexpr double best = 0;
    static double in_range(double cost) { return cost; }
    static double total(double a, double b) { return a + b; }
    static double trusted(double size) { return size; }
    static double middle(double /*a*/, double /*b*/) { return 0; }
    static double sum(double a, double b, double /*middle*/) { return -log_sum(-a, -b); }
};

template <class Sum>
class lane_walk
{
public:
    using value = typename Sum::value;
    using cost = typename window_limits<value>::cost;
    using metric = typename Sum::metric;
    using metrics = std::vector<metric>;

    lane_walk(const window_pass<value>& pass, size_t lane)
        : d_pass(pass), d_lane(lane), d_half(1U << (degree_of(pass.feedback) - 1))
    {
    }

    void warm_up() const
    {
        metrics alpha = load(d_pass.alpha_late);
        metrics beta = load(d_pass.beta_late);
        for (size_t left = warm_up_steps; left > 0; --left) {
            alpha = forward(alpha, d_pass.steps - left);
            beta = backward(beta, left - 1);
        }
        store(alpha, d_pass.alpha_start);
        store(beta, d_pass.beta_start);
    }

    void decode() const
    {
        std::vector<metrics> alphas{load(d_pass.alpha_start)};
        for (size_t step = 0; step < d_pass.steps; ++step) {
            if (step + warm_up_steps == d_pass.steps)
                store(alphas.back(), d_pass.alpha_late);
            alphas.push_back(forward(alphas.back(), step));
        }
        metrics beta = load(d_pass.beta_start);
        for (size_t step = d_pass.steps; step-- > 0;) {
            write(alphas[step], beta, step);
            beta = backward(beta, step);
            if (step == warm_up_steps)
                store(beta, d_pass.beta_late);
        }
    }

private:
    size_t at(size_t row) const { return row * d_pass.pitch + d_lane; }
    static metric add(metric a, metric b) { return Sum::in_range(a + b); }
    static metric sum(metric a, metric b) { return Sum::sum(a, b, Sum::middle(a, b)); }
    static metric cost_of(metric soft_bit, bool bit)
    {
        return std::max<metric>(bit ? -soft_bit : soft_bit, 0);
    }

    /// From the lower state of a butterfly, or else from the upper.
    unsigned next_state(unsigned b, bool is_upper, bool input) const
    {
        return after_one(b, d_pass.feedback) ^ (input == is_upper ? 1 : 0);
    }

    metrics load(const cost* edge) const
    {
        metrics values;
        for (size_t state = 0; state < size_t{2} * d_half; ++state)
            values.push_back(edge[at(state)]);
        return values;
    }

    void store(const metrics& values, cost* edge) const
    {
        for (size_t state = 0; state < values.size(); ++state)
            edge[at(state)] = static_cast<cost>(values[state]);
    }

    static metrics normalised(metrics values, size_t step)
    {
        const metric lowest = *std::min_element(values.begin(), values.end());
        if (step % steps_between_normalising == 0)
            for (metric& one : values)
                one = add(one - lowest, Sum::best);
        return values;
    }

    metric branch(unsigned b, bool input, size_t step) const
    {
        metric total = cost_of(d_pass.inputs[at(step)], input);
        for (size_t j = 0; j < d_pass.parities; ++j)
            total = add(total, cost_of(d_pass.parity[step * d_pass.parity_pitch + at(j)],
                                       ((d_pass.labels[b] >> j & 1) != 0) == input));
        return total;
    }

    metrics forward(const metrics& alpha, size_t step) const
    {
        metrics next(alpha.size());
        for (unsigned b = 0; b < d_half; ++b) {
            const auto lower = [&](bool input) { return add(alpha[b], branch(b, input, step)); };
            const auto upper = [&](bool input) {
                return add(alpha[b + d_half], branch(b, input, step));
            };
            const metric middle = Sum::middle(lower(true), upper(false));
            for (const bool input : {false, true})
                next[next_state(b, false, input)] = Sum::sum(lower(input), upper(!input), middle);
        }
        return normalised(next, step);
    }

    metric onward(const metrics& beta, unsigned b, bool is_upper, bool input, size_t step) const
    {
        return add(beta[next_state(b, is_upper, input)], branch(b, input, step));
    }

    metrics backward(const metrics& beta, size_t step) const
    {
        metrics previous(beta.size());
        for (unsigned b = 0; b < d_half; ++b) {
            const metric middle = Sum::middle(onward(beta, b, false, false, step),
                                              onward(beta, b, false, true, step));
            for (const bool is_upper : {false, true})
                previous[is_upper ? b + d_half : b] =
                    Sum::sum(onward(beta, b, is_upper, false, step),
                             onward(beta, b, is_upper, true, step), middle);
        }
        return normalised(previous, step);
    }

    /// Of all paths with this input, without what the input itself costs.
    metric paths_with(bool input, const metrics& alpha, const metrics& beta, size_t step) const
    {
        metric all = 0;
        for (unsigned b = 0; b < d_half; ++b) {
            const metric paths = sum(add(alpha[b], onward(beta, b, false, input, step)),
                                     add(alpha[b + d_half], onward(beta, b, true, input, step)));
            all = b == 0 ? paths : sum(all, paths);
        }
        return Sum::in_range(all - cost_of(d_pass.inputs[at(step)], input));
    }

    void write(const metrics& alpha, const metrics& beta, size_t step) const
    {
        const metric for_one =
            paths_with(false, alpha, beta, step) - paths_with(true, alpha, beta, step);
        const metric size =
            std::min<metric>(Sum::trusted(std::abs(for_one)), window_limits<value>::extrinsic);
        const metric extrinsic = for_one < 0 ? -size : size;
        d_pass.passed[at(step)] = static_cast<value>(d_pass.systematic[at(step)] + extrinsic);
        d_pass.posteriors[at(step)] =
            static_cast<value>(Sum::total(d_pass.inputs[at(step)], extrinsic));
    }

    const window_pass<value>& d_pass;
    size_t d_lane;
    unsigned d_half; ///< of the number of states
};

template <class Sum, void (lane_walk<Sum>::*walk)() const>
void in_each_lane(const window_pass<typename Sum::value>& pass)
{
    for (size_t lane = 0; lane < pass.lanes; ++lane)
        (lane_walk<Sum>(pass, lane).*walk)();
}

template <class Sum>
constexpr window_kernel<typename Sum::value> kernel{in_each_lane<Sum, &lane_walk<Sum>::warm_up>,
                                                    in_each_lane<Sum, &lane_walk<Sum>::decode>};

} // namespace

window_kernels all_window_kernels()
{
    return {kernel<corrected_sum>, kernel<max_log_sum>, kernel<exact_sum>};
}

} // namespace gr::softfec::turbo::reference
