// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimators.h"

#include "dsp/drift_filter.h"
#include "dsp/phase_track.h"
#include "dsp/symbol_clock.h"

#include <utility>

namespace gr::softfec {
namespace {

TEST(drift_filter, without_process_noise_it_is_the_least_squares_line)
{
    constexpr int count = 41;
    const std::vector<float> values = signal_source().real_noise(count);
    std::vector<drift_filter> states;
    drift_filter filter({0, 0}, {0, 1e6, 1e6});
    double sum = 0;
    double moment = 0;
    for (int i = 0; i < count; ++i) {
        filter.advance(1);
        filter.correct(values[i] - filter.value(), 1);
        states.push_back(filter);
        sum += values[i];
        moment += values[i] * (i - (count - 1) / 2.0);
    }
    const double slope = 12 * moment / (count * (count * count - 1));
    for (int i = count - 2; i >= 1; --i) {
        states[i].smooth(states[i + 1], 1);
        EXPECT_NEAR(states[i].value(), sum / count + slope * (i - (count - 1) / 2.0), 1e-4);
        EXPECT_NEAR(states[i].rate(), slope, 1e-5);
    }
}

TEST(drift_filter, its_innovations_have_the_variance_that_it_expects)
{
    constexpr size_t count = 20000;
    constexpr drift_filter::wander wander{0.3, 0.05};
    const std::vector<float> draws = signal_source().real_noise(3 * count);
    drift_filter filter(wander, {0, 0, 0});
    double value = 0;
    double rate = 0;
    statistics innovations;
    for (size_t i = 0; i < count; ++i) {
        value += rate + std::sqrt(wander.of_value) * draws[3 * i];
        rate += std::sqrt(wander.of_rate) * draws[3 * i + 1];
        filter.advance(1);
        const double error = value + draws[3 * i + 2] - filter.value();
        innovations.add(error * std::sqrt(filter.correct(error, 1)));
    }
    EXPECT_TRUE(innovations.is_unbiased());
    EXPECT_TRUE(is_near_theory(innovations.mean_square(), 1, 0.96, 1.04));
}

TEST(phase_track, a_chirp_is_removed_to_a_few_thousandths_of_a_cycle)
{
    constexpr size_t count = 5000;
    for (const chirp carrier : {chirp{0.31, 0}, chirp{-0.02, 1e-7}, chirp{0.1, -3e-5}}) {
        sample_vector values;
        for (size_t i = 0; i < count; ++i)
            values.emplace_back(std::polar(1.0, 2 * pi * carrier.cycles_at(i - count / 2.0)));
        remove_chirp(values.data(), count, carrier, values.data());
        for (const sample value : values)
            ASSERT_LT(std::abs(std::arg(value)), 2 * pi * 2e-3) << carrier.drift;
    }
}

TEST(phase_track, the_periodogram_of_a_tone_is_the_dirichlet_kernel)
{
    constexpr size_t count = 50;
    const auto powers = powers_at(turned(sample_vector(count, 1), 2 * pi * 0.2), 0.1985, 0.003, 20);
    ASSERT_EQ(powers.size(), 41);
    for (size_t i = 0; i < powers.size(); ++i) {
        const double off = pi * (0.1985 + 0.003 * (i - 20.0) - 0.2);
        EXPECT_NEAR(powers[i], std::pow(std::sin(count * off) / std::sin(off), 2), 0.5);
    }
}

double squared_error_of_track(double step, double snr, size_t count, int trials)
{
    signal_source source;
    statistics errors;
    for (int trial = 0; trial < trials; ++trial) {
        const sample_vector truth = turned(source.phase_noise(count, step), 0, source.angle());
        const phase_track track(source.with_noise(truth, 1 / snr), 1);
        for (size_t i = 0; i < count; ++i)
            errors.add(std::remainder(track.phases[i] - std::arg(truth[i]), 2 * pi));
    }
    return errors.mean_square();
}

TEST(phase_track, a_steady_phase_is_near_the_cramer_rao_bound)
{
    EXPECT_TRUE(
        is_near_theory(squared_error_of_track(0, 1, 128, 400), phase_bound(1, 128), 0.8, 2));
}

TEST(phase_track, a_random_walk_is_near_the_wiener_smoother)
{
    for (const double step : {1e-3, 1e-2})
        EXPECT_TRUE(is_near_theory(squared_error_of_track(step, 3, 2000, 20),
                                   random_walk_bound(step, 1 / 6.0), 0.9, 1.7));
}

TEST(phase_track, the_significance_tells_a_weak_tone_from_noise)
{
    constexpr size_t count = 1000;
    constexpr double snr = 0.05;
    signal_source source;
    statistics of_tone;
    statistics of_noise;
    for (int trial = 0; trial < 100; ++trial) {
        of_tone.add(
            phase_track(source.with_noise(sample_vector(count, 1), 1 / snr), 1).significance);
        of_noise.add(phase_track(source.noise(count), 1).significance);
    }
    EXPECT_TRUE(is_near_theory(of_tone.mean(), std::sqrt(2 * count * snr), 0.9, 1.05));
    // The best of several lengths, each about normal.
    EXPECT_TRUE(is_near_theory(std::sqrt(of_noise.mean_square()), 1, 1.5, 2.5));
}

constexpr double roll_off = 0.35;
constexpr size_t window = 2048;

/// The errors of the symbols' instants, and the noise on their values.
std::pair<statistics, statistics> clock_errors(double snr, double clock_error, int trials)
{
    constexpr double nominal = 2.5;
    constexpr size_t lead = 16;
    signal_source source;
    const pulse_train pulses(roll_off);
    symbol_clock clock(nominal, roll_off, 8, window, best_simd);
    statistics times;
    statistics values;
    for (int trial = 0; trial < trials; ++trial) {
        const sample_vector symbols = turned(source.psk(window + 3 * lead, 4), 0, source.angle());
        const double first = source.between(0, 1);
        const sample_vector samples =
            source.with_noise(pulses.of(symbols, first, nominal * (1 + clock_error),
                                        static_cast<size_t>((window + 2 * lead) * nominal)),
                              nominal / snr);
        const sample* in = &samples[static_cast<size_t>(lead * nominal)];
        clock.take(in, clock.delays(in), 1);
        const auto symbol_at = [&](size_t i) {
            return first + (clock.times[i] + lead) / (1 + clock_error);
        };
        const size_t skipped = std::lround(symbol_at(0));
        const size_t middle = window / 2;
        times.add(symbol_at(middle) - static_cast<double>(skipped + middle));
        for (size_t i = 0; i < clock.values.size(); ++i)
            values.add(std::abs(clock.values[i] - symbols[skipped + i]));
    }
    return {times, values};
}

TEST(symbol_clock, its_jitter_is_near_that_of_the_square_law_over_the_whole_window)
{
    for (const double snr : {from_db(3), from_db(10)}) {
        const statistics times = clock_errors(snr, 0, 150).first;
        EXPECT_TRUE(times.is_unbiased());
        EXPECT_TRUE(is_near_theory(times.mean_square(), square_law_variance(snr, roll_off, window),
                                   0.7, 2));
    }
}

TEST(symbol_clock, the_jitter_stays_so_at_the_edge_of_the_search_for_the_clock_error)
{
    const double snr = from_db(3);
    EXPECT_TRUE(is_near_theory(clock_errors(snr, 550e-6, 150).first.mean_square(),
                               square_law_variance(snr, roll_off, window), 0.7, 2));
}

TEST(symbol_clock, a_clock_error_costs_no_symbol_and_under_a_tenth_of_a_decibel)
{
    for (const double clock_error : {-550e-6, 130e-6})
        EXPECT_TRUE(is_near_theory(clock_errors(10, clock_error, 30).second.mean_square(), 0.1,
                                   0.98, from_db(0.1)));
}

} // namespace
} // namespace gr::softfec
