// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/track_smoother.h"

#include <cmath>

namespace gr::softfec::link {

track_smoother::estimate track_smoother::estimate::after(double time, double wander) const
{
    constexpr double rate_share = 1e-5;
    return {value + rate * time, rate,
            value_variance + time * (2 * covariance + time * rate_variance + wander),
            covariance + time * rate_variance, rate_variance + time * wander * rate_share};
}

/// Fills d_trial, and returns minus the log-likelihood.
template <class Error>
double track_smoother::filter(const std::vector<gain_sample>& samples, const estimate& start,
                              double noise, double wander, const Error& error_of)
{
    d_trial.resize(samples.size());
    estimate now = start;
    double cost = 0;
    for (size_t i = 0; i < samples.size(); ++i) {
        now = now.after(i == 0 ? 0 : samples[i].place - samples[i - 1].place, wander);
        const double variance = noise / samples[i].symbols;
        const double error = error_of(samples[i].gain, now.value);
        const double weight = 1 / (now.value_variance + variance);
        cost += (error * error * weight - std::log(static_cast<float>(weight))) / 2;
        now.value += error * now.value_variance * weight;
        now.rate += error * now.covariance * weight;
        now.rate_variance -= now.covariance * now.covariance * weight;
        now.covariance *= variance * weight;
        now.value_variance *= variance * weight;
        d_trial[i] = now;
    }
    return cost;
}

/// Fills d_estimates.
template <class Error>
void track_smoother::follow(const std::vector<gain_sample>& samples, const estimate& start,
                            double noise, const Error& error_of)
{
    // A faster walk must be clearly likelier.
    constexpr double evidence = 2;
    double wander = 1e-6 * noise;
    double least_cost = filter(samples, start, noise, wander, error_of);
    d_estimates.swap(d_trial);
    for (const double share : {3e-5, 3e-4, 3e-3, 3e-2, 0.3}) {
        const double cost = filter(samples, start, noise, share * noise, error_of);
        if (!(cost < least_cost + evidence))
            break;
        if (cost < least_cost - evidence) {
            least_cost = cost;
            wander = share * noise;
            d_estimates.swap(d_trial);
        }
    }

    // Rauch, Tung and Striebel's backward pass.
    for (size_t i = samples.size() - 1; i-- > 0;) {
        const double time = samples[i + 1].place - samples[i].place;
        estimate& now = d_estimates[i];
        const estimate expected = now.after(time, wander);
        const double value_error = d_estimates[i + 1].value - expected.value;
        const double rate_error = d_estimates[i + 1].rate - expected.rate;
        const double determinant = expected.value_variance * expected.rate_variance -
                                   expected.covariance * expected.covariance;
        const double by_value =
            (expected.rate_variance * value_error - expected.covariance * rate_error) / determinant;
        const double by_rate =
            (expected.value_variance * rate_error - expected.covariance * value_error) /
                determinant +
            time * by_value;
        now.value += now.value_variance * by_value + now.covariance * by_rate;
        now.rate += now.covariance * by_value + now.rate_variance * by_rate;
    }
}

void track_smoother::smooth(std::vector<gain_sample>& samples, double noise)
{
    const auto turn_of = [](double phase) {
        return std::complex<double>(std::polar(1.0F, static_cast<float>(phase)));
    };
    follow(samples, {0, 0, 0.3, 0, 1e-5}, noise / 2, [&](std::complex<double> gain, double phase) {
        return std::imag(gain * std::conj(turn_of(phase)));
    });
    std::vector<std::complex<double>> turns(samples.size());
    for (size_t i = 0; i < samples.size(); ++i) {
        turns[i] = turn_of(d_estimates[i].value);
        samples[i].gain *= std::conj(turns[i]);
    }
    follow(samples, {1, 0, 0.1, 0, 1e-12}, noise / 2,
           [](std::complex<double> gain, double magnitude) { return gain.real() - magnitude; });
    for (size_t i = 0; i < samples.size(); ++i)
        samples[i].gain = turns[i] * std::max(d_estimates[i].value, 0.05);
}

} // namespace gr::softfec::link
