// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/msdd/detector.h"

#include "base/reject.h"
#include "codes/turbo/msdd/modem.h"

#include <cmath>

// Multiple-symbol differential detection (MSDD) by linear prediction. Under each hypothesis on the
// last phase steps, the earlier samples predict the next, and the error of that prediction gives a
// primary metric. A BCJR pass over those hypotheses, with the decoders' priors, gives the secondary
// metric of each symbol. Its posteriors also take the modulation out of the samples'
// autocorrelation, from which the frequency offset and the predictor are estimated again.

namespace gr::softfec::turbo {
namespace {

using sample = std::complex<float>;

constexpr size_t max_metric_bytes = size_t{1} << 29;

const receiver_settings& checked(const receiver_settings& settings)
{
    check_ranges(settings);
    require_positive("the signal power", settings.signal_power.value_or(1));
    if (settings.detector == detector_kind::coherent && !settings.noise_variance)
        reject("the coherent receiver needs the noise variance");
    return settings;
}

/// The coherent trellis has the same shape, with absolute phases for digits.
size_t window_of(const receiver_settings& settings)
{
    return settings.detector == detector_kind::differential ? 1
           : settings.detector == detector_kind::coherent   ? 2
                                                            : settings.window;
}

} // namespace

msdd_detector::msdd_detector(size_t symbols, const receiver_settings& settings)
    : d_settings(checked(settings)), d_symbols(symbols), d_window(window_of(settings)),
      d_kernels(detector_kernels_for(settings.turbo.simd)), d_estimator(settings, d_window),
      d_frame(symbols + 1), d_samples(symbols + 1), d_mean_turns(symbols * d_window),
      d_evidence(symbols)
{
    const size_t branches = size_t{1} << 2 * d_window;
    if (symbols * branches * sizeof(lane_values) > max_metric_bytes)
        reject("a window of ", d_window, " allows at most ",
               max_metric_bytes / branches / sizeof(lane_values), " symbols in a frame, not ",
               symbols);
    d_metrics.resize(symbols * branches);
    d_scratch.resize((symbols + 3) * branches / 4 + branches);
}

void msdd_detector::load_lane(const sample* samples, size_t lane)
{
    double energy = 0;
    for (size_t time = 0; time < d_frame.size(); ++time) {
        const double power = std::norm(std::complex<double>(samples[time]));
        d_frame[time] = std::isfinite(power) ? samples[time] : 0;
        energy += std::isfinite(power) ? power : 0;
    }
    d_powers[lane] = std::max(energy / static_cast<double>(d_frame.size()), 1e-60);
    const auto scale = static_cast<float>(1 / std::sqrt(d_powers[lane]));
    for (size_t time = 0; time < d_frame.size(); ++time) {
        d_frame[time] *= scale;
        d_samples[time].real[lane] = d_frame[time].real();
        d_samples[time].imag[lane] = d_frame[time].imag();
    }
    if (is_coherent())
        return;
    turn_back(lane, d_estimator.first_offset(d_frame));
    adopt(d_estimator.first_guess(d_frame, d_powers[lane]), lane);
}

void msdd_detector::turn_back(size_t lane, double radians_per_symbol)
{
    const std::complex<double> step = std::polar(1.0, -radians_per_symbol);
    std::complex<double> turn = 1;
    for (lane_samples& values : d_samples) {
        const sample turned = sample(values.real[lane], values.imag[lane]) * sample(turn);
        values.real[lane] = turned.real();
        values.imag[lane] = turned.imag();
        turn *= step;
    }
}

void msdd_detector::adopt(const predictor_set& predictors, size_t lane)
{
    for (size_t order = 0; order < d_window; ++order) {
        for (size_t tap = 0; tap <= order; ++tap)
            d_predictors[order].taps[tap][lane] = static_cast<float>(predictors.taps[order][tap]);
        d_predictors[order].precision[lane] =
            static_cast<float>(std::min(1 / predictors.errors[order], 1e12));
    }
}

void msdd_detector::compute_coherent_metrics()
{
    for (size_t lane = 0; lane < batch_lanes; ++lane) {
        const double gain =
            2 * std::sqrt(d_powers[lane]) / std::max(d_settings.noise_variance.value_or(0), 1e-30F);
        for (size_t time = 0; time < d_symbols; ++time) {
            const float real = d_samples[time + 1].real[lane];
            const float imag = d_samples[time + 1].imag[lane];
            const std::array matches{real, imag, -real, -imag};
            const float best = std::max(std::abs(real), std::abs(imag));
            for (size_t phase = 0; phase < 4; ++phase) {
                const float metric = std::max(
                    static_cast<float>(std::exp(gain * (matches[phase] - best))), channel_floor);
                // The reference symbol has phase 0.
                for (size_t before = 0; before < 4; ++before)
                    d_metrics[16 * time + 4 * before + phase][lane] =
                        time == 0 && before != 0 ? channel_floor : metric;
            }
        }
    }
}

void msdd_detector::load(const sample* samples, size_t frames)
{
    d_frames = frames;
    for (size_t lane = 0; lane < frames; ++lane)
        load_lane(samples + lane * d_frame.size(), lane);
    if (is_coherent())
        compute_coherent_metrics();
    else
        d_kernels.predict(d_samples.data(), d_symbols, d_window, d_predictors.data(),
                          d_metrics.data());
}

void msdd_detector::detect(const pair_weights* priors, bool backward, lane_samples* mean_turns)
{
    d_kernels.detect({{d_window, d_symbols, is_coherent(), d_metrics.data()},
                      priors,
                      backward,
                      d_scratch.data(),
                      d_evidence.data(),
                      mean_turns});
}

const pair_weights* msdd_detector::evidence_and_learn(const pair_weights* priors)
{
    detect(priors, true, d_mean_turns.data());
    for (size_t lane = 0; lane < d_frames; ++lane) {
        const auto value = [lane](const lane_samples& values) {
            return sample(values.real[lane], values.imag[lane]);
        };
        std::array<sample, max_window> sums{};
        for (size_t time = 1; time <= d_symbols; ++time)
            for (size_t lag = 1; lag <= std::min(time, d_window); ++lag)
                sums[lag - 1] += value(d_samples[time]) *
                                 std::conj(value(d_samples[time - lag]) *
                                           value(d_mean_turns[(time - 1) * d_window + lag - 1]));

        const float offset = d_settings.frequency_offset ? 0 : std::arg(sums[0]);
        std::array<double, max_window> correlations{};
        for (size_t lag = 1; lag <= d_window; ++lag)
            correlations[lag - 1] =
                std::real(sums[lag - 1] * std::polar(1.0F, -offset * static_cast<float>(lag))) /
                static_cast<double>(d_samples.size());
        turn_back(lane, offset);
        adopt(d_estimator.refined(correlations, d_powers[lane]), lane);
    }
    d_kernels.predict(d_samples.data(), d_symbols, d_window, d_predictors.data(), d_metrics.data());
    return d_settings.detector == detector_kind::msdd_forward ? evidence(priors)
                                                              : d_evidence.data();
}

const pair_weights* msdd_detector::evidence(const pair_weights* priors)
{
    detect(priors, d_settings.detector != detector_kind::msdd_forward, nullptr);
    return d_evidence.data();
}

} // namespace gr::softfec::turbo
