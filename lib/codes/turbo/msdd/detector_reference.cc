// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/msdd/detector_kernels.h"

#include "codes/turbo/log_weights.h"

// The metrics and the recursions of detector_kernels.cc, written out branch by branch.

namespace gr::softfec::turbo::reference {
namespace {

using precise = std::complex<double>;

void predict(const lane_samples* samples, size_t symbols, size_t window,
             const lane_predictor* predictors, lane_values* metrics)
{
    logs costs(size_t{1} << 2 * window);
    for (size_t lane = 0; lane < batch_lanes; ++lane) {
        const auto sample = [&](size_t time) {
            return precise(samples[time].real[lane], samples[time].imag[lane]);
        };
        for (size_t time = 1; time <= symbols; ++time) {
            const lane_predictor& predictor = predictors[std::min(time, window) - 1];
            for (size_t branch = 0; branch < costs.size(); ++branch) {
                precise error = sample(time);
                for (size_t lag = 1; lag <= std::min(time, window); ++lag)
                    error -= double{predictor.taps[lag - 1][lane]} * sample(time - lag) *
                             precise(phasors[turn_of(branch, lag)]);
                costs[branch] = predictor.precision[lane] * std::norm(error);
            }
            const double least = *std::min_element(costs.begin(), costs.end());
            for (size_t branch = 0; branch < costs.size(); ++branch)
                metrics[(time - 1) * costs.size() + branch][lane] =
                    std::max(static_cast<float>(std::exp(least - costs[branch])), channel_floor);
        }
    }
}

void detect_lane(const detection_job& job, size_t lane)
{
    const detector_trellis& trellis = job.trellis;
    const size_t states = trellis.states();
    const auto metric = [&](size_t time, size_t branch) {
        return std::log(trellis.metrics[time * trellis.branches() + branch][lane]);
    };
    const auto prior = [&](size_t time, size_t branch) {
        return std::log(job.priors[time][label_of(trellis.absolute, branch / 4, branch % 4)][lane]);
    };

    std::vector<logs> alphas{logs(states)};
    for (size_t time = 0; time < trellis.symbols; ++time) {
        logs next(states, impossible);
        for (size_t branch = 0; branch < trellis.branches(); ++branch)
            accumulate(next[branch % states],
                       alphas[time][branch / 4] + metric(time, branch) + prior(time, branch));
        alphas.push_back(normalised(next, message_floor));
    }
    logs beta(states);
    for (size_t time = trellis.symbols; time-- > 0;) {
        logs evidence(4, impossible);
        logs previous(states, impossible);
        logs posteriors(trellis.branches());
        for (size_t branch = 0; branch < trellis.branches(); ++branch) {
            const double onward = metric(time, branch) + beta[branch % states];
            accumulate(evidence[label_of(trellis.absolute, branch / 4, branch % 4)],
                       alphas[time][branch / 4] + onward);
            accumulate(previous[branch / 4], onward + prior(time, branch));
            posteriors[branch] = alphas[time][branch / 4] + onward + prior(time, branch);
        }
        store(evidence, channel_floor, lane, job.evidence[time]);
        if (job.backward)
            beta = normalised(previous, message_floor);
        if (job.mean_turns)
            posteriors = normalised(posteriors, 0);
        for (size_t lag = 1; job.mean_turns && lag <= trellis.window; ++lag) {
            precise mean = 0;
            for (size_t branch = 0; branch < trellis.branches(); ++branch)
                mean += std::exp(posteriors[branch]) * precise(phasors[turn_of(branch, lag)]);
            job.mean_turns[time * trellis.window + lag - 1].real[lane] =
                static_cast<float>(mean.real());
            job.mean_turns[time * trellis.window + lag - 1].imag[lane] =
                static_cast<float>(mean.imag());
        }
    }
}

void detect(const detection_job& job)
{
    for (size_t lane = 0; lane < batch_lanes; ++lane)
        detect_lane(job, lane);
}

} // namespace

detector_kernels kernels_of_detector()
{
    return {predict, detect};
}

} // namespace gr::softfec::turbo::reference
