// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimators.h"

#include "phy/wlan/retry/noise_map.h"
#include "phy/wlan/retry/phase_noise.h"
#include "phy/wlan/retry/soft_points.h"
#include "phy/wlan/rx/channel_smoother.h"
#include "phy/wlan/rx/pilot_tracker.h"

#include <algorithm>

namespace gr::softfec::wlan {
namespace {

/// The paths are a tick apart, from a delay of `first`.
sample_vector channel_on(const tone_plan& tones, const sample_vector& paths, double first)
{
    sample_vector gains(tones.size());
    for (size_t tone = 0; tone < gains.size(); ++tone)
        for (size_t path = 0; path < paths.size(); ++path)
            gains[tone] +=
                paths[path] * sample(std::polar(1.0, -2 * pi * (first + path) *
                                                         tones.subcarriers[tone] / tones.period));
    return gains;
}

/// The share of the noise that is left, with so many Rayleigh paths of equal power.
double error_after_smoothing(size_t paths, double noise)
{
    const tone_plan& tones = legacy_tones();
    channel_smoother smoother(tones, best_simd);
    signal_source source;
    statistics errors;
    for (int trial = 0; trial < 400; ++trial) {
        const sample_vector truth = channel_on(tones, source.noise(paths, 1.0 / paths), 5.3);
        sample_vector gains = source.with_noise(truth, noise);
        smoother.smooth(gains.data(), noise);
        for (size_t tone = 0; tone < gains.size(); ++tone)
            errors.add(std::abs(gains[tone] - truth[tone]));
    }
    return errors.mean_square() / noise;
}

TEST(channel_smoother, one_path_keeps_about_the_noise_of_one_parabola)
{
    EXPECT_TRUE(is_near_theory(error_after_smoothing(1, 0.1), 3 / 52.0, 0.9, 2));
}

TEST(channel_smoother, echoes_keep_a_small_multiple_of_what_knowing_their_delays_would)
{
    EXPECT_TRUE(is_near_theory(error_after_smoothing(4, 0.1), 4 / 52.0, 1, 3));
}

TEST(channel_smoother, long_echoes_at_a_high_snr_are_left_as_measured)
{
    EXPECT_TRUE(is_near_theory(error_after_smoothing(16, 1e-4), 1, 0.97, 1.03));
}

TEST(channel_smoother, a_short_he_training_field_is_interpolated_to_minus_50_db)
{
    const sample_vector paths{{0.8F, 0}, {0, -0.5F}, {0.3F, 0.1F}};
    const tone_plan& sparse = he_tones(1, 1);
    const tone_plan& dense = he_tones(1);
    const sample_vector truth = channel_on(dense, paths, 6);
    sample_vector gains(dense.size());
    channel_smoother(sparse, best_simd)
        .interpolate(channel_on(sparse, paths, 6).data(), dense, gains.data());
    statistics errors;
    for (size_t tone = 0; tone < gains.size(); ++tone)
        errors.add(std::abs(gains[tone] - truth[tone]));
    EXPECT_LT(errors.mean_square(), from_db(-50));
}

struct tracking_errors {
    statistics phases;
    statistics clocks;
};

constexpr size_t tracked_symbols = 200;
constexpr double phase_step = 0.017 * 0.017;

/// On a flat channel with the phase noise that the tracker expects. `jammer` is the amplitude of a
/// carrier on the first pilot.
tracking_errors pilot_errors(double snr, float jammer)
{
    const field data = legacy_signal_field();
    const tone_plan& tones = *data.tones;
    channel_estimate channel;
    channel.reshape(tones, 1);
    std::fill(channel.gains.begin(), channel.gains.end(), 1);
    std::fill(channel.weights.begin(), channel.weights.end(), 1);
    channel.noise = 1 / snr;
    signal_source source;
    tracking_errors errors;
    for (int trial = 0; trial < 100; ++trial) {
        const double clock_error = source.between(-50e-6, 50e-6);
        const sample_vector carrier = turned(source.phase_noise(tracked_symbols, phase_step), 0.01);
        pilot_tracker tracker(0, snr);
        for (size_t symbol = 0; symbol < tracked_symbols; ++symbol) {
            const auto time = static_cast<int64_t>(symbol + 1) * legacy_symbol;
            tracker.advance_to(time);
            const int slip = tracker.window_slip();
            sample_vector received = source.noise(tones.size(), 1 / snr);
            received[tones.pilot_tones[0]] +=
                std::polar(jammer, static_cast<float>(source.angle()));
            for (size_t index = 0; index < tones.pilot_tones.size(); ++index) {
                const size_t tone = tones.pilot_tones[index];
                const double tilt = -2 * pi * tones.subcarriers[tone] / tones.period *
                                    (clock_error * static_cast<double>(time) - slip);
                received[tone] +=
                    data.pilot(symbol, index) * carrier[symbol] * sample(std::polar(1.0, tilt));
            }
            tracker.observe(data, symbol, received.data(), channel, slip);
            if (symbol >= 20)
                errors.phases.add(
                    std::remainder(tracker.phase() - std::arg(carrier[symbol]), 2 * pi));
        }
        errors.clocks.add(tracker.clock_error() - clock_error);
    }
    return errors;
}

/// The steady error of a Kalman filter that knows the frequency, with so many pilots.
double filter_bound(double snr, double pilots)
{
    return (std::sqrt(phase_step * (phase_step + 4 * phase_bound(snr, pilots))) - phase_step) / 2;
}

TEST(pilot_tracker, phase_and_clock_are_near_their_bounds)
{
    for (const double snr : {from_db(8), from_db(20)}) {
        const auto [phases, clocks] = pilot_errors(snr, 0);
        EXPECT_TRUE(is_near_theory(phases.mean_square(), filter_bound(snr, 4), 0.95, 1.8));
        // A line through the origin, from pilots at 7 and 21 on either side. The tracker also
        // allows for jitter, which there is none of here.
        const double of_delay = 1 / (4 * snr * (7 * 7 + 21 * 21) * std::pow(2 * pi / 64, 2));
        const double bound = 3 * of_delay / (std::pow(tracked_symbols, 3) * 80 * 80);
        EXPECT_TRUE(clocks.is_unbiased());
        EXPECT_TRUE(is_near_theory(clocks.mean_square(), bound, 0.7, 3));
    }
}

TEST(pilot_tracker, a_carrier_on_one_pilot_costs_little_more_than_that_pilot)
{
    EXPECT_TRUE(
        is_near_theory(pilot_errors(100, 3).phases.mean_square(), filter_bound(100, 3), 0.95, 1.7));
}

constexpr size_t symbols = 200;
constexpr size_t tone_count = 52;

TEST(noise_map, even_noise_stays_even_and_a_burst_is_measured)
{
    constexpr double noise = 2;
    constexpr float burst = 30;
    const auto is_in_burst = [](size_t at) {
        const size_t symbol = at / tone_count;
        const size_t tone = at % tone_count;
        return symbol >= 50 && symbol < 90 && tone >= 10 && tone < 14;
    };
    std::vector<float> values;
    for (const sample error : signal_source().noise(symbols * tone_count, noise))
        values.push_back(std::norm(error) * (is_in_burst(values.size()) ? burst : 1));
    noise_map().weigh(values.data(), symbols, tone_count, tone_count);
    statistics inside;
    statistics outside;
    statistics raised;
    for (size_t at = 0; at < values.size(); ++at)
        if (is_in_burst(at)) {
            inside.add(1 / values[at]);
        } else if (at % tone_count >= 20) {
            outside.add(1 / values[at]);
            raised.add(1 / values[at] > 1.5 * noise);
        }
    EXPECT_TRUE(is_near_theory(inside.mean(), burst * noise, 0.75, 1.2));
    EXPECT_TRUE(is_near_theory(outside.mean(), noise, 0.96, 1.06));
    // Two tests, each of which chance passes once in 1000 times.
    EXPECT_LT(raised.mean(), 2 * 2e-3);
}

TEST(phase_noise, common_phase_and_leaks_are_removed_down_to_the_noise)
{
    constexpr double noise = 1e-3;
    const tone_plan& tones = legacy_tones();
    signal_source source;
    const sample_vector sent = source.psk(symbols * tone_count, 4);
    const sample_vector leaks = source.noise(symbols, 2e-3);
    sample_vector received = sent;
    for (size_t symbol = 0; symbol < symbols; ++symbol) {
        const size_t first = symbol * tone_count;
        for (size_t at = first + 1; at < first + tone_count; ++at)
            if (at != first + tone_count / 2) {
                received[at] += leaks[symbol] * sent[at - 1];
                received[at - 1] -= std::conj(leaks[symbol]) * sent[at];
            }
        const sample turn(std::polar(1.0, source.between(-0.3, 0.3)));
        for (size_t at = first; at < first + tone_count; ++at)
            received[at] *= turn;
    }
    received = source.with_noise(received, noise);
    const std::vector<float> weights(sent.size(), 1 / noise);
    remove_phase_noise({&tones, symbols, 1, received.data(), sent.data(), weights.data()});
    statistics errors;
    for (size_t at = 0; at < sent.size(); ++at)
        errors.add(std::abs(received[at] - sent[at]));
    // The leaks alone were four times the noise; their second order stays.
    EXPECT_TRUE(is_near_theory(errors.mean_square(), noise, 0.9, 1.3));
}

TEST(soft_points, the_information_in_true_llrs_is_the_capacity)
{
    signal_source source;
    for (const double sigma : {0.5, 1.0, 2.0}) {
        std::vector<float> soft_bits = source.real_noise(50000, sigma * sigma);
        for (float& value : soft_bits)
            value = static_cast<float>(2 * (1 + value) / (sigma * sigma));
        EXPECT_NEAR(information_in(soft_bits.data(), soft_bits.size()), binary_capacity(sigma),
                    0.03);
    }
}

} // namespace
} // namespace gr::softfec::wlan
