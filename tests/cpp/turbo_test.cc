// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include "codes/turbo/msdd/fading_estimator.h"

#include <cmath>

namespace gr::softfec::turbo {
namespace {

constexpr size_t symbols = 6;
constexpr size_t tested_lane = 5;

lane_values random_lanes(std::mt19937& random, float low, float high)
{
    lane_values values;
    for (float& value : values)
        value = std::uniform_real_distribution(low, high)(random);
    return values;
}

struct short_frame {
    std::array<lane_samples, symbols + 1> samples;
    std::array<lane_predictor, max_window> predictors;
    std::array<pair_weights, symbols> priors;

    explicit short_frame(std::mt19937& random)
    {
        for (lane_samples& sample : samples)
            sample = {random_lanes(random, -1, 1), random_lanes(random, -1, 1)};
        for (lane_predictor& predictor : predictors) {
            predictor.precision = random_lanes(random, 0.5, 1);
            for (lane_values& tap : predictor.taps)
                tap = random_lanes(random, -0.6, 0.6);
        }
        for (pair_weights& prior : priors)
            for (lane_values& weight : prior)
                weight = random_lanes(random, 0.05, 1);
    }

    /// The weight of a sequence of steps up to `last`, without the prior of `judged`.
    double weight_of(size_t sequence, size_t window, size_t judged, size_t last) const
    {
        // With the modulation removed, what is left is the fading, which is predicted.
        std::array<std::complex<float>, symbols + 1> fading;
        double weight = 1;
        for (size_t time = 0, phase = 0; time <= last + 1; ++time) {
            const size_t step = time == 0 ? 0 : sequence >> 2 * (time - 1) & 3;
            phase = (phase + step) % 4;
            fading[time] =
                std::complex(samples[time].real[tested_lane], samples[time].imag[tested_lane]) /
                phasors[phase];
            if (time == 0)
                continue;
            const lane_predictor& predictor = predictors[std::min(time, window) - 1];
            std::complex<float> error = fading[time];
            for (size_t lag = 1; lag <= std::min(time, window); ++lag)
                error -= predictor.taps[lag - 1][tested_lane] * fading[time - lag];
            weight *= std::exp(-predictor.precision[tested_lane] * std::norm(error)) *
                      (time - 1 == judged ? 1 : priors[time - 1][gray[step]][tested_lane]);
        }
        return weight;
    }
};

TEST(msdd, the_metrics_equal_an_enumeration_of_all_sequences)
{
    std::mt19937 random(1);
    for (const instruction_set set : available_instruction_sets()) {
        for (size_t trial = 0; trial < 2 * max_window; ++trial) {
            const size_t window = 1 + trial / 2;
            const bool backward = trial % 2 == 0;
            const short_frame frame(random);
            std::vector<lane_values> metrics(symbols << 2 * window);
            std::vector<lane_values> scratch((symbols + 7) << 2 * window);
            std::array<pair_weights, symbols> evidence;
            const detector_kernels kernels = detector_kernels_for(set);
            kernels.predict(frame.samples.data(), symbols, window, frame.predictors.data(),
                            metrics.data());
            kernels.detect({{window, symbols, false, metrics.data()},
                            frame.priors.data(),
                            backward,
                            scratch.data(),
                            evidence.data(),
                            nullptr});

            for (size_t time = 0; time < symbols; ++time) {
                std::array<double, 4> sums{};
                for (size_t sequence = 0; sequence < size_t{1} << 2 * symbols; ++sequence)
                    sums[gray[sequence >> 2 * time & 3]] +=
                        frame.weight_of(sequence, window, time, backward ? symbols - 1 : time);
                for (size_t label = 0; label < 4; ++label)
                    ASSERT_NEAR(evidence[time][label][tested_lane],
                                sums[label] / (sums[0] + sums[1] + sums[2] + sums[3]), 2e-5)
                        << to_string(set) << ", trial " << trial;
            }
        }
    }
}

TEST(msdd, the_predictor_solves_the_normal_equations)
{
    receiver_settings settings;
    settings.doppler = 0.125F;
    settings.noise_variance = 0.1F;
    settings.signal_power = 0.9F;
    const predictor_set set = fading_estimator(settings, max_window).first_guess({1, 1}, 1);
    const auto correlation = [](double lag) { return lag == 0 ? 1 : 0.9 * ::j0(M_PI / 4 * lag); };
    for (int order = 1; order <= static_cast<int>(max_window); ++order) {
        for (int row = 0; row <= order; ++row) {
            double rest = correlation(row);
            for (int lag = 1; lag <= order; ++lag)
                rest -= set.taps[order - 1][lag - 1] * correlation(row - lag);
            EXPECT_NEAR(rest, row == 0 ? set.errors[order - 1] : 0, 1e-6);
        }
    }
}

} // namespace
} // namespace gr::softfec::turbo
