// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/track_smoother.h"

#include <algorithm>
#include <array>
#include <cmath>

// A Kalman smoother (Rauch, Tung and Striebel), first for the phase and then for the magnitude.
// Each is a random walk with a drift. The process noise is chosen from a few values by the
// likelihood of the innovations, so a good oscillator is averaged for long and a poor one followed
// closely.
//
// Guards: carrier_tracker.* and test_multipath_dc_and_phase_noise_are_mended.

namespace gr::softfec::link {
namespace {

// Tuned: the process noise of a symbol, over the noise of its measurement.
constexpr double slowest_walk = 1e-6;
constexpr std::array faster_walks{3e-5, 3e-4, 3e-3, 3e-2, 0.3};
/// Tuned: the process noise of the drift, over that of the value.
constexpr double rate_share = 1e-5;
/// Tuned: a faster walk must be likelier by so many nats.
constexpr double evidence = 2;
// Tuned: what the equaliser and the estimate of the frequency may have left.
constexpr drift_filter::prior first_phase{0, 0.3, 1e-5};
constexpr drift_filter::prior first_magnitude{1, 0.1, 1e-12};
/// It keeps the inverse finite.
constexpr double least_magnitude = 0.05;

} // namespace

/// Fills d_trial, and returns minus the log-likelihood.
template <class Error>
double track_smoother::filter(const std::vector<gain_sample>& samples, drift_filter::prior start,
                              double noise, double wander, const Error& error_of)
{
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
    double least_cost = filter(samples, start, noise, slowest_walk * noise, error_of);
    d_estimates.swap(d_trial);
    for (const double share : faster_walks) {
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
    follow(samples, first_phase, noise / 2, [&](std::complex<double> gain, double phase) {
        return std::imag(gain * std::conj(turn_of(phase)));
    });
    std::vector<std::complex<double>> turns(samples.size());
    for (size_t i = 0; i < samples.size(); ++i) {
        turns[i] = turn_of(d_estimates[i].value());
        samples[i].gain *= std::conj(turns[i]);
    }
    follow(samples, first_magnitude, noise / 2,
           [](std::complex<double> gain, double magnitude) { return gain.real() - magnitude; });
    for (size_t i = 0; i < samples.size(); ++i)
        samples[i].gain = turns[i] * std::max(d_estimates[i].value(), least_magnitude);
}

} // namespace gr::softfec::link
