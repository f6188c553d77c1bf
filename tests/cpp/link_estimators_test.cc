// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimators.h"

#include "phy/link/burst_clock.h"
#include "phy/link/carrier_tracker.h"
#include "phy/link/strongest_tone.h"

namespace gr::softfec::link {
namespace {

constexpr size_t used_symbols = preamble_symbols - settling_symbols;
constexpr size_t lead = 200; // symbols of silence before a burst

TEST(link_tone, frequency_and_phase_reach_the_cramer_rao_bound)
{
    signal_source source;
    for (const size_t count : {24, 47}) {
        constexpr double snr = 3;
        statistics frequencies;
        statistics phases;
        for (int trial = 0; trial < 1000; ++trial) {
            const double frequency = source.between(-1.5, 1.5);
            const double phase = source.angle();
            const tone found = strongest_tone(
                source.with_noise(turned(sample_vector(count, 1), frequency, phase), 1 / snr), 2);
            frequencies.add(found.frequency - frequency);
            phases.add(std::remainder(std::arg(found.total) - phase - frequency * (count - 1) / 2,
                                      2 * pi));
        }
        EXPECT_TRUE(frequencies.is_unbiased());
        EXPECT_TRUE(phases.is_unbiased());
        EXPECT_TRUE(
            is_near_theory(frequencies.mean_square(), frequency_bound(snr, count), 0.85, 1.2));
        EXPECT_TRUE(is_near_theory(phases.mean_square(), phase_bound(snr, count), 0.85, 1.2));
    }
}

/// Bursts of a preamble and random QPSK, at two samples a symbol after the matched filter.
class burst_source : public signal_source
{
public:
    /// Place 0 comes `delay` symbols after sample 2 * lead.
    sample_history burst(size_t end, double snr, double delay, double clock_error, double frequency)
    {
        sample_vector symbols(lead + 1);
        for (size_t place = 0; place < preamble_symbols; ++place)
            symbols.emplace_back(sign_at(place));
        for (const sample symbol : psk(end - preamble_symbols, 4))
            symbols.push_back(symbol);
        symbols.resize(symbols.size() + 2 * lead);
        const double first = lead + 1 - (lead + delay) / (1 + clock_error);
        const sample_vector sent =
            d_pulses.of(symbols, first, 2 * (1 + clock_error), 2 * (end + 2 * lead));
        return filtered(with_noise(turned(sent, frequency / 2, angle()), 2 / snr));
    }

    sample_history filtered(const sample_vector& samples)
    {
        const sample_vector matched = d_matched.convert(samples);
        sample_history history(best_simd);
        history.append(matched.data(), matched.size());
        history.close();
        return history;
    }

private:
    pulse_train d_pulses{roll_off};
    resampler d_matched{1, pulse_filter(2, best_simd)};
};

TEST(preamble_detector, at_0_db_it_finds_the_place_and_the_frequency_at_its_bound)
{
    constexpr int trials = 300;
    burst_source source;
    statistics frequencies;
    for (int trial = 0; trial < trials; ++trial) {
        const double frequency = source.between(-0.3, 0.3);
        sample_history history = source.burst(300, 1, 0, 0, frequency);
        const detection found = preamble_detector(best_simd).scan(history).value_or(detection{});
        ASSERT_TRUE(found.steady);
        EXPECT_NEAR(found.origin, 2 * lead, 1);
        frequencies.add(found.frequency - frequency);
    }
    EXPECT_TRUE(frequencies.is_unbiased());
    EXPECT_TRUE(
        is_near_theory(frequencies.mean_square(), frequency_bound(1, used_symbols), 0.8, 1.35));
}

TEST(preamble_detector, the_coherent_test_stops_the_80_weak_matches_of_two_million_origins)
{
    burst_source source;
    sample_history history = source.filtered(source.noise(2'000'000));
    EXPECT_FALSE(preamble_detector(best_simd).scan(history));
}

TEST(burst_clock, delay_and_clock_error_have_the_variance_of_the_square_law)
{
    constexpr size_t end = 4096;
    constexpr double span = end - settling_symbols;
    burst_source source;
    burst_clock clock(best_simd);
    for (const double snr : {from_db(3), from_db(15)}) {
        statistics delays;
        statistics clock_errors;
        for (int trial = 0; trial < 120; ++trial) {
            const double delay = source.between(-0.25, 0.25);
            const double clock_error = source.between(-170e-6, 170e-6);
            sample_history history = source.burst(end, snr, delay, clock_error, 0);
            clock.recover(history, {2 * lead, 0, 1 + 1 / snr, true, 1 / (1 + snr)}, end);
            constexpr size_t middle = (end + settling_symbols) / 2;
            delays.add(clock.samples_to(middle) / 2 - delay - middle * (1 + clock_error));
            clock_errors.add(clock.clock_error() - clock_error);
        }
        const double variance = square_law_variance(snr, roll_off, span);
        EXPECT_TRUE(delays.is_unbiased());
        EXPECT_TRUE(clock_errors.is_unbiased());
        EXPECT_TRUE(is_near_theory(delays.mean_square(), variance, 0.7, 1.5));
        EXPECT_TRUE(
            is_near_theory(clock_errors.mean_square(), 12 * variance / (span * span), 0.7, 1.6));
    }
}

TEST(burst_clock, a_short_weak_burst_does_no_worse_than_assuming_no_clock_error)
{
    constexpr size_t end = 600;
    burst_source source;
    burst_clock clock(best_simd);
    statistics truth;
    statistics errors;
    for (const float clock_error : source.real_noise(200, 100e-6 * 100e-6)) {
        sample_history history = source.burst(end, 1, 0, clock_error, 0);
        clock.recover(history, {2 * lead, 0, 2, true, 0.5}, end);
        truth.add(clock_error);
        errors.add(clock.clock_error() - clock_error);
    }
    EXPECT_TRUE(is_near_theory(errors.mean_square(), truth.mean_square(), 0.8, 1.05));
}

constexpr size_t tracked = 20000;

std::vector<known_symbol> preamble_and_pilots()
{
    std::vector<known_symbol> known;
    for (uint32_t place = settling_symbols; place < tracked;
         place += place < preamble_symbols ? 1 : pilot_spacing + 1)
        known.push_back({place, sign_at(place)});
    return known;
}

sample_vector signs_on(sample_vector carrier)
{
    for (size_t place = 0; place < carrier.size(); ++place)
        carrier[place] *= sign_at(place);
    return carrier;
}

TEST(carrier_tracker, phase_noise_is_near_the_wiener_smoother_and_the_noise_is_measured)
{
    constexpr double noise = 0.02;
    const std::vector<known_symbol> known = preamble_and_pilots();
    signal_source source;
    for (const double step : {1e-6, 3e-5}) {
        statistics phases;
        statistics noises;
        for (int trial = 0; trial < 15; ++trial) {
            const sample_vector carrier = source.phase_noise(tracked, step);
            const sample_vector received = source.with_noise(signs_on(carrier), noise);
            sample_vector symbols = received;
            noises.add(carrier_tracker().correct(known, symbols.data()));
            for (size_t place = preamble_symbols; place < known.back().place; place += 7)
                phases.add(std::arg(symbols[place] / received[place] * carrier[place]));
        }
        EXPECT_TRUE(is_near_theory(phases.mean_square(),
                                   random_walk_bound(step, (pilot_spacing + 1) * noise / 2), 0.85,
                                   1.7));
        EXPECT_TRUE(is_near_theory(noises.mean(), noise, 0.88, 1.03));
    }
}

TEST(carrier_tracker, the_residual_frequency_reaches_the_cramer_rao_bound)
{
    std::vector<known_symbol> known = preamble_and_pilots();
    known.resize(used_symbols);
    signal_source source;
    statistics errors;
    for (int trial = 0; trial < 500; ++trial) {
        const double frequency = source.between(-0.012, 0.012);
        const sample_vector symbols =
            source.with_noise(signs_on(turned(sample_vector(preamble_symbols, 1), frequency)), 1);
        errors.add(residual_frequency(known, symbols.data()) - frequency);
    }
    EXPECT_TRUE(errors.is_unbiased());
    EXPECT_TRUE(is_near_theory(errors.mean_square(), frequency_bound(1, used_symbols), 0.8, 1.25));
}

} // namespace
} // namespace gr::softfec::link
