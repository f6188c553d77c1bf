// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimators.h"

#include "dsp/carrier_canceller.h"
#include "dsp/fitted_equaliser.h"
#include "dsp/levels.h"

#include <algorithm>
#include <functional>

namespace gr::softfec {
namespace {

sample_vector sum_of(sample_vector a, const sample_vector& b)
{
    std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::plus<>());
    return a;
}

TEST(levels, the_mean_power_is_that_of_the_noise_and_never_zero)
{
    const sample_vector noise = signal_source().noise(100'003, 7);
    EXPECT_TRUE(is_near_theory(mean_power(noise.data(), noise.size()), 7, 0.99, 1.01));
    const sample_vector silence(9);
    EXPECT_GT(static_cast<float>(mean_power(silence.data(), silence.size())), 0);
}

TEST(levels, dc_and_the_gain_are_measured_on_the_samples_that_are_there)
{
    constexpr size_t count = 60000;
    constexpr size_t missing = 20000;
    for (const float scale : {1e-9F, 1e9F}) {
        sample_vector samples = signal_source().with_noise(
            sample_vector(count, scale * sample(3, -4)), double{scale} * scale);
        std::fill_n(samples.begin(), missing, 0);
        const window_levels found = normalise(samples.data(), count, samples.data());
        EXPECT_TRUE(is_near_theory(found.gain, 1 / scale, 0.99, 1.01));
        EXPECT_FALSE(found.is_real);
        EXPECT_EQ(energy_of(samples.data(), missing), 0);
        EXPECT_LT(std::abs(mean_of(&samples[missing], count - missing)), 1e-4);
        EXPECT_NEAR(mean_power(&samples[missing], count - missing), 1, 1e-3);
    }
}

TEST(band_finder, the_centre_is_unbiased_and_a_stronger_tone_does_not_draw_it)
{
    constexpr double samples_per_symbol = 4;
    constexpr size_t symbols = 4000;
    constexpr size_t count = 4 * symbols;
    signal_source source;
    const pulse_train pulses(0.35);
    band_finder finder(samples_per_symbol);
    statistics errors;
    for (int trial = 0; trial < 60; ++trial) {
        const double centre = source.between(-0.1, 0.1);
        const sample_vector signal = turned(
            pulses.of(source.psk(symbols, 4), 0, samples_per_symbol, count), 2 * pi * centre);
        const sample_vector tone = turned(sample_vector(count, 2), 2 * pi * 0.43);
        const sample_vector samples = source.with_noise(sum_of(signal, tone), samples_per_symbol);
        finder.measure(samples.data(), count, SIZE_MAX);
        errors.add((finder.strongest(1, -0.5, 0.5).centre - centre) * samples_per_symbol);
    }
    EXPECT_TRUE(errors.is_unbiased());

    // Whittle's bound for the shift of a Gaussian signal's spectrum, at this Es/N0 of 0 dB.
    double information = 0;
    constexpr int steps = 100;
    for (int i = 0; i < steps; ++i) {
        const double angle = pi * (i + 0.5) / steps;
        const double slope = pi / 0.35 * std::sin(angle) / 2;
        information +=
            2 * symbols * std::pow(slope / (1.5 + std::cos(angle) / 2), 2) * 0.35 / steps;
    }
    EXPECT_TRUE(is_near_theory(errors.mean_square(), 1 / information, 0.6, 3));
}

sample_vector without_carriers(const sample_vector& samples)
{
    sample_history history(best_simd);
    history.append(samples.data(), samples.size());
    carrier_canceller(best_simd).clean(history);
    return {history.stored(0), history.stored(0) + samples.size()};
}

TEST(carrier_canceller, what_is_left_of_a_carrier_is_far_below_the_noise)
{
    constexpr size_t count = 100'000;
    constexpr size_t settling = 20000;
    signal_source source;
    for (const float amplitude : {0.5F, 3.0F}) {
        const sample_vector noise = source.noise(count);
        const sample_vector tone = turned(sample_vector(count, amplitude), source.between(0.5, 3));
        const sample_vector cleaned = without_carriers(sum_of(noise, tone));
        statistics left;
        for (size_t i = settling; i < count; ++i)
            left.add(std::abs(cleaned[i] - noise[i]));
        // Subtracting each block's own estimate would leave 1/256 of the noise.
        EXPECT_TRUE(is_near_theory(left.mean_square(), 1 / 256.0, 0, 0.5));
    }
}

TEST(carrier_canceller, noise_and_dc_pass_untouched)
{
    const sample_vector samples = signal_source().with_noise(sample_vector(1'000'000, 5), 1);
    EXPECT_TRUE(without_carriers(samples) == samples);
}

struct equaliser_errors {
    statistics in_training;
    statistics in_data;
    statistics overfit;
};

/// The channel is 1 + echo z^-1 and DC. The samples between the symbols are only noise.
equaliser_errors errors_after(float echo, double noise)
{
    constexpr size_t training = 256;
    constexpr size_t end = 1024;
    constexpr size_t lead = 16;
    signal_source source;
    fitted_equaliser equaliser(0, best_simd);
    equaliser_errors errors;
    for (int trial = 0; trial < 100; ++trial) {
        const sample_vector sent = source.psk(end + 2 * lead, 2);
        sample_vector samples(2 * sent.size(), {0.3F, 0.1F});
        std::vector<float> known;
        for (size_t i = 1; i < sent.size(); ++i)
            samples[2 * i] += sent[i] + sample(0, echo) * sent[i - 1];
        for (size_t i = 0; i < end; ++i)
            known.push_back(sent[lead + i].real());
        samples = source.with_noise(samples, noise);
        sample_vector symbols(end);
        equaliser.train(&samples[2 * lead], 0, known.data(), training);
        equaliser.apply(&samples[2 * lead], end, symbols.data());
        for (size_t i = 0; i < end; ++i)
            (i < training ? errors.in_training : errors.in_data)
                .add(std::abs(symbols[i] - known[i]));
        errors.overfit.add(equaliser.overfit());
    }
    return errors;
}

TEST(fitted_equaliser, it_is_near_the_infinite_mmse_equaliser_and_knows_its_own_excess)
{
    constexpr double noise = 0.05;
    for (const float echo : {0.0F, 0.5F}) {
        // The mean of noise / (|H|^2 + noise) over all frequencies.
        const double least =
            noise / std::sqrt(std::pow(1 + echo * echo + noise, 2) - 4 * echo * echo);
        const auto [in_training, in_data, overfit] = errors_after(echo, noise);
        EXPECT_TRUE(is_near_theory(in_data.mean_square(), least, 0.99, echo == 0 ? 1.03 : 1.12));
        EXPECT_TRUE(is_near_theory(in_data.mean_square() / in_training.mean_square(),
                                   overfit.mean(), 0.97, 1.04));
    }
}

} // namespace
} // namespace gr::softfec
