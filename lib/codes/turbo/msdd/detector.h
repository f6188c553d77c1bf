// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/msdd/fading_estimator.h"

namespace gr::softfec::turbo {

/// Turns the samples of a batch of frames, and the decoders' priors, into evidence on each symbol.
class msdd_detector
{
public:
    msdd_detector(size_t symbols, const receiver_settings& settings);

    /// Frames of symbols + 1 samples. Computes the primary metrics.
    void load(const std::complex<float>* samples, size_t frames);

    bool learns() const { return !is_coherent() && d_estimator.learns(); }

    /// As `evidence`, and then a step of expectation-maximisation on the channel's model, which
    /// gives new primary metrics for the next call.
    const pair_weights* evidence_and_learn(const pair_weights* priors);

    /// The secondary metrics, valid until the next call.
    const pair_weights* evidence(const pair_weights* priors);

private:
    bool is_coherent() const { return d_settings.detector == detector_kind::coherent; }
    void load_lane(const std::complex<float>* samples, size_t lane);
    void turn_back(size_t lane, double radians_per_symbol);
    void adopt(const predictor_set& predictors, size_t lane);
    void compute_coherent_metrics();
    void detect(const pair_weights* priors, bool backward, lane_samples* mean_turns);

    receiver_settings d_settings;
    size_t d_symbols;
    size_t d_window;
    detector_kernels d_kernels;
    fading_estimator d_estimator;

    size_t d_frames = 0;
    std::array<double, batch_lanes> d_powers{};
    std::array<lane_predictor, max_window> d_predictors{};
    std::vector<std::complex<float>> d_frame;
    std::vector<lane_samples> d_samples;
    std::vector<lane_samples> d_mean_turns;
    std::vector<lane_values> d_metrics;
    std::vector<lane_values> d_scratch;
    std::vector<pair_weights> d_evidence;
};

} // namespace gr::softfec::turbo
