// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/msdd/fading_estimator.h"

#include "base/arithmetic.h"

#include <cmath>

// A search over a grid of Doppler shifts and SNRs. Each candidate has the autocorrelation share x
// J0(2 pi doppler lag), from which Levinson's recursion gives its Wiener predictors. The first
// guess is blind: it matches the autocovariance of the samples' power, which the modulation does
// not touch. Later ones take the candidate whose predictor errs least on the autocorrelation that
// the detector has measured.
//
// Guards: test_estimating_costs_less_than_half_a_db and
// test_a_still_channel_with_little_noise_is_not_taken_for_fast_fading.

namespace gr::softfec::turbo {
namespace {

// Tuned: SNRs of 40 and -13 dB. Without any noise, the equations of a still channel are singular.
constexpr double highest_share = 0.9999;
constexpr double lowest_share = 0.05;

// Tuned: the grid, in cycles a symbol and in dB.
constexpr double doppler_step = 0.01;
constexpr double highest_doppler = 0.3;
constexpr int snr_step_db = 2;
constexpr int highest_snr_db = 26;

// Tuned: the terms of the first guess's misfit, beside that of the shape.
constexpr double usual_snr = 16;
constexpr double snr_weight = 0.02;
constexpr double level_weight = 0.1;
/// Below this share of a candidate's change in power, the magnitudes are too steady for it.
constexpr double steadiest_level = 0.01;

/// In fast fading the magnitudes say little about the noise, so 12 dB is slightly preferred.
double penalty_for(double share, double correlation_at_lag_2)
{
    const double speed = 1 - std::pow(correlation_at_lag_2, 2);
    return snr_weight * speed * std::pow(std::log(usual_snr * (1 - share) / share), 2);
}

} // namespace

fading_estimator::fading_estimator(const receiver_settings& settings, size_t window)
    : d_settings(settings), d_window(window)
{
    std::vector<double> dopplers{settings.doppler.value_or(0)};
    while (!settings.doppler && dopplers.back() < highest_doppler)
        dopplers.push_back(dopplers.back() + doppler_step);
    for (const double doppler : dopplers) {
        lag_values& bessel = d_bessels.emplace_back();
        for (size_t lag = 0; lag < lags; ++lag)
            bessel[lag] = ::j0(2 * pi * doppler * static_cast<double>(lag));
    }
}

std::vector<double> fading_estimator::signal_shares(double power) const
{
    const auto& noise = d_settings.noise_variance;
    const auto& signal = d_settings.signal_power;
    if (!noise && !signal) {
        std::vector<double> shares;
        for (int snr_db = 0; snr_db <= highest_snr_db; snr_db += snr_step_db)
            shares.push_back(1 / (1 + std::pow(10, -snr_db / 10.0)));
        return shares;
    }
    const double share = noise && signal ? *signal / (*signal + *noise)
                         : noise         ? 1 - *noise / power
                                         : *signal / power;
    return {std::clamp(share, lowest_share, highest_share)};
}

/// Levinson's recursion.
predictor_set fading_estimator::predictors_for(const lag_values& bessel, double share) const
{
    predictor_set set;
    std::array<double, max_window> taps{};
    double error = 1;
    for (size_t order = 0; order < d_window; ++order) {
        double unexplained = share * bessel[order + 1];
        for (size_t i = 0; i < order; ++i)
            unexplained -= taps[i] * share * bessel[order - i];
        const double reflection = unexplained / error;
        for (size_t i = 0; i < order; ++i)
            set.taps[order][i] = taps[i] - reflection * taps[order - 1 - i];
        set.taps[order][order] = reflection;
        taps = set.taps[order];
        set.errors[order] = error *= 1 - reflection * reflection;
    }
    return set;
}

const std::vector<fading_estimator::candidate>& fading_estimator::candidates(double power)
{
    if (d_settings.noise_variance || d_settings.signal_power)
        d_candidates.clear();
    if (d_candidates.empty())
        for (const double share : signal_shares(power))
            for (const lag_values& bessel : d_bessels)
                d_candidates.push_back(
                    {share, &bessel, penalty_for(share, bessel[2]), predictors_for(bessel, share)});
    return d_candidates;
}

double fading_estimator::first_offset(const std::vector<std::complex<float>>& samples) const
{
    if (d_settings.frequency_offset)
        return 2 * pi * *d_settings.frequency_offset;
    // Steps between samples of like size are the ones least likely to span a fade.
    std::complex<double> sum;
    for (size_t time = 1; time < samples.size(); ++time) {
        const std::complex<double> step = samples[time] * std::conj(samples[time - 1]);
        const double energy = std::norm(samples[time]) + std::norm(samples[time - 1]) + 0.5;
        sum += step * step * step * step / (energy * energy * energy);
    }
    return std::arg(sum) / 4;
}

predictor_set fading_estimator::first_guess(const std::vector<std::complex<float>>& samples,
                                            double power)
{
    // For Gaussian gains, half the mean square change of power is 1 - correlation^2.
    lag_values change{};
    for (size_t lag = 1; lag < lags && lag < samples.size(); ++lag) {
        float sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t time = lag; time < samples.size(); ++time) {
            const float difference = std::norm(samples[time]) - std::norm(samples[time - lag]);
            sum += difference * difference;
        }
        change[lag] = sum / (2 * static_cast<double>(samples.size() - lag));
    }
    double least = INFINITY;
    predictor_set best;
    for (const auto& [share, bessel, penalty, predictors] : candidates(power)) {
        // The shape counts for more than the level, which follows the fourth moment of this frame.
        double sum = 0;
        double squares = 0;
        for (size_t lag = 1; lag < lags; ++lag) {
            const double ratio = change[lag] / (1 - std::pow(share * (*bessel)[lag], 2));
            sum += ratio;
            squares += ratio * ratio;
        }
        const double level = sum / (lags - 1) + 1e-9;
        // Without this, magnitudes that hardly change would fit fast fading as well as none.
        const double far_too_steady =
            level < steadiest_level ? -std::log(1 / steadiest_level * level) : 0;
        const double misfit = squares / (level * level) + level_weight * std::pow(level - 1, 2) +
                              far_too_steady + penalty;
        if (misfit < least) {
            least = misfit;
            best = predictors;
        }
    }
    if (d_settings.noise_variance && d_settings.signal_power)
        for (double& error : best.errors)
            error *= (*d_settings.noise_variance + *d_settings.signal_power) / power;
    return best;
}

predictor_set fading_estimator::refined(const std::array<double, max_window>& correlations,
                                        double power)
{
    const auto at = [&](size_t lag) { return lag == 0 ? 1 : correlations[lag - 1]; };
    double least = INFINITY;
    predictor_set best;
    for (const candidate& model : candidates(power)) {
        const auto& taps = model.predictors.taps[d_window - 1];
        double error = 1;
        for (size_t i = 0; i < d_window; ++i) {
            error += taps[i] * (taps[i] - 2 * at(i + 1));
            for (size_t j = 0; j < i; ++j)
                error += 2 * taps[i] * taps[j] * at(i - j);
        }
        if (error < least) {
            least = error;
            best = model.predictors;
        }
    }
    const double scale = std::max(least, 1 - highest_share) / best.errors[d_window - 1];
    for (double& error : best.errors)
        error *= scale;
    return best;
}

} // namespace gr::softfec::turbo
