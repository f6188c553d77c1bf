// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/track_smoother.h"

#include <algorithm>
#include <cmath>

namespace gr::softfec::link {

/// Fills d_trial, and returns minus the log-likelihood.
template <class Error>
double track_smoother::filter(const std::vector<gain_sample>& samples, drift_filter::prior start,
                              double noise, double wander, const Error& error_of)
{
    constexpr double rate_share = 1e-5;
    d_trial.resize(samples.size());
    drift_filter now({wander, wander * rate_share}, start);
    double cost = 0;
    for (size_t i = 0; i < samples.size(); ++i) {
        now.advance(i == 0 ? 0 : samples[i].place - samples[i - 1].place);
        const double error = error_of(samples[i].gain, now.value());
        const double weight = now.correct(error, noise / samples[i].symbols);
        cost += (error * error * weight - std::log(static_cast<float>(weight))) / 2;
        d_trial[i] = now;
    }
    return cost;
}

/// Fills d_estimates.
template <class Error>
void track_smoother::follow(const std::vector<gain_sample>& samples, drift_filter::prior start,
                            double noise, const Error& error_of)
{
    // A faster walk must be clearly likelier.
    constexpr double evidence = 2;
    double least_cost = filter(samples, start, noise, 1e-6 * noise, error_of);
    d_estimates.swap(d_trial);
    for (const double share : {3e-5, 3e-4, 3e-3, 3e-2, 0.3}) {
        const double cost = filter(samples, start, noise, share * noise, error_of);
        if (!(cost < least_cost + evidence))
            break;
        if (cost < least_cost - evidence) {
            least_cost = cost;
            d_estimates.swap(d_trial);
        }
    }

    for (size_t i = samples.size() - 1; i-- > 0;)
        d_estimates[i].smooth(d_estimates[i + 1], samples[i + 1].place - samples[i].place);
}

void track_smoother::smooth(std::vector<gain_sample>& samples, double noise)
{
    const auto turn_of = [](double phase) {
        return std::complex<double>(std::polar(1.0F, static_cast<float>(phase)));
    };
    follow(samples, {0, 0.3, 1e-5}, noise / 2, [&](std::complex<double> gain, double phase) {
        return std::imag(gain * std::conj(turn_of(phase)));
    });
    std::vector<std::complex<double>> turns(samples.size());
    for (size_t i = 0; i < samples.size(); ++i) {
        turns[i] = turn_of(d_estimates[i].value());
        samples[i].gain *= std::conj(turns[i]);
    }
    follow(samples, {1, 0.1, 1e-12}, noise / 2,
           [](std::complex<double> gain, double magnitude) { return gain.real() - magnitude; });
    for (size_t i = 0; i < samples.size(); ++i)
        samples[i].gain = turns[i] * std::max(d_estimates[i].value(), 0.05);
}

} // namespace gr::softfec::link
