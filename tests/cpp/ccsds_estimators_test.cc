// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimators.h"

#include "dsp/levels.h"
#include "phy/ccsds/carrier_search.h"
#include "phy/ccsds/marker_search.h"
#include "phy/ccsds/window_demodulator.h"
#include "phy/ccsds/word_evidence.h"

#include <algorithm>

namespace gr::softfec::ccsds {
namespace {

constexpr size_t window = 2560;

TEST(ccsds_carrier, a_weak_chirp_is_found_to_within_the_grid)
{
    signal_source source;
    spectrum segment(2 * window / tone_segments);
    statistics frequencies;
    statistics drifts;
    for (int trial = 0; trial < 100; ++trial) {
        const chirp truth{source.between(-0.45, 0.45), source.between(-300, 300) / window / window};
        sample_vector values;
        for (size_t i = 0; i < window; ++i)
            values.emplace_back(std::polar(1.0, 2 * pi * truth.cycles_at(i - window / 2.0)));
        const chirp found = find_tone(source.with_noise(values, from_db(10)), segment);
        frequencies.add((found.frequency - truth.frequency) * window);
        drifts.add((found.drift - truth.drift) * window * window);
    }
    // In cycles over the window, the grid has steps of 1/2 and 2. The noise adds its bounds.
    const double bound = frequency_bound(from_db(-10), window) * std::pow(window / (2 * pi), 2);
    EXPECT_TRUE(frequencies.is_unbiased());
    EXPECT_TRUE(drifts.is_unbiased());
    EXPECT_TRUE(is_near_theory(frequencies.mean_square(), 0.25 / 12 + bound, 0.7, 1.4));
    EXPECT_TRUE(is_near_theory(drifts.mean_square(), 4.0 / 12 + 60 * bound, 0.7, 1.4));
}

constexpr size_t samples_per_symbol = 4;

demodulated demodulate(window_demodulator& demodulator, sample_vector samples)
{
    samples.resize(window * samples_per_symbol + 2 * demodulator.margin());
    normalise(samples.data(), samples.size(), samples.data());
    demodulated found;
    demodulator.run(samples, false, found);
    return found;
}

TEST(ccsds_demodulator, psk_loses_under_a_quarter_of_a_decibel)
{
    constexpr size_t symbols = window + 64;
    signal_source source;
    const pulse_train pulses(0.35);
    for (const size_t order : {2, 4}) {
        const settings link{order == 2 ? modulation::bpsk : modulation::qpsk, samples_per_symbol};
        const auto demodulator = make_psk_demodulator(link, window, window);
        const double sigma = 0.6; // of a soft symbol of size 1
        statistics sizes;
        for (int trial = 0; trial < 12; ++trial) {
            const double carrier = source.between(-0.2, 0.2);
            const sample_vector clean = pulses.of(source.psk(symbols, order), source.between(0, 1),
                                                  samples_per_symbol, symbols * samples_per_symbol);
            const demodulated found = demodulate(
                *demodulator, source.with_noise(turned(clean, 2 * pi * carrier, source.angle()),
                                                samples_per_symbol * sigma * sigma * 4 / order));
            EXPECT_TRUE(found.has_lock);
            EXPECT_NEAR(found.carrier, carrier, 0.5 / (order * window * samples_per_symbol));
            for (const float symbol : found.soft_symbols)
                sizes.add(symbol * symbol);
        }
        // The M2M4 estimator, which needs no decisions.
        const double signal = std::sqrt((3 * std::pow(sizes.mean(), 2) - sizes.mean_square()) / 2);
        EXPECT_TRUE(is_near_theory(signal / (sizes.mean() - signal), 1 / (sigma * sigma),
                                   from_db(-0.25), from_db(0.15)));
    }
}

TEST(ccsds_demodulator, noise_gives_no_lock)
{
    signal_source source;
    for (const modulation scheme : {modulation::bpsk, modulation::qpsk, modulation::oqpsk}) {
        const auto demodulator = make_psk_demodulator({scheme, samples_per_symbol}, window, window);
        for (int trial = 0; trial < 20; ++trial)
            EXPECT_FALSE(demodulate(*demodulator, source.noise(5 * window)).has_lock);
    }
}

TEST(ccsds_demodulator, msk_errs_about_as_often_as_coherent_orthogonal_fsk)
{
    const double snr = from_db(9);
    signal_source source;
    const auto demodulator = make_fsk_demodulator({modulation::fsk, samples_per_symbol}, window);
    statistics errors;
    for (int trial = 0; trial < 12; ++trial) {
        const sample_vector bits = source.psk(window + 64, 2);
        sample_vector samples;
        double phase = 0;
        for (size_t i = 0; i < bits.size() * samples_per_symbol; ++i) {
            samples.emplace_back(std::polar(1.0, phase));
            phase += pi / 2 / samples_per_symbol * bits[i / samples_per_symbol].real();
        }
        const demodulated found =
            demodulate(*demodulator, source.with_noise(turned(samples, source.between(-0.5, 0.5)),
                                                       samples_per_symbol / snr));
        const double lead = (demodulator->margin() + 0.5) / samples_per_symbol;
        for (size_t i = 0; i < found.times.size(); ++i)
            errors.add(found.soft_symbols[i] *
                           bits[static_cast<size_t>(found.times[i] + lead)].real() <
                       0);
    }
    EXPECT_TRUE(is_near_theory(errors.mean(), normal_tail(std::sqrt(snr)), 0.4, 1.3));
}

/// The probability that the squared cosine between noise and a template of `size` is above `least`.
double squared_cosine_tail(double size, double least)
{
    constexpr int steps = 10000;
    double all = 0;
    double above = 0;
    for (int i = 0; i < steps; ++i) {
        const double cosine = (i + 0.5) / steps;
        const double density = std::pow(1 - cosine * cosine, (size - 3) / 2);
        all += density;
        above += cosine * cosine > least ? density : 0;
    }
    return above / all;
}

TEST(marker_search, false_alarms_follow_the_beta_distribution_at_any_level)
{
    constexpr size_t count = 1'000'000;
    const format form({});
    marker_search search(form, modulation::bpsk);
    const auto marks = static_cast<double>(search.readings().front().marks.size());
    signal_source source;
    for (const auto& [least, variance] : {std::pair{2.5F, 1e-8}, std::pair{3.9F, 1e8}}) {
        std::vector<candidate> found;
        search.find(&source.real_noise(count + 100, variance)[1], 0, count, least, found);
        const double rate = static_cast<double>(found.size()) / count / search.readings().size();
        EXPECT_TRUE(
            is_near_theory(rate, squared_cosine_tail(marks, least * least / marks), 0.75, 1.3));
        EXPECT_LT(rate, 2 * normal_tail(least));
    }
}

TEST(marker_search, a_markers_score_follows_its_snr_and_its_sign)
{
    const format form({});
    marker_search search(form, modulation::bpsk);
    bit_string sent;
    inner_encoder inner(form.inner ? &*form.inner : nullptr, false);
    for (const uint8_t bit : form.marker)
        inner.push(bit, sent);
    signal_source source;
    statistics scores;
    for (int trial = 0; trial < 500; ++trial) {
        const float sign = trial % 2 == 0 ? 1 : -1;
        std::vector<float> symbols = source.real_noise(sent.size() + 1, 0.5);
        for (size_t i = 0; i < sent.size(); ++i)
            symbols[1 + i] += sent[i] != 0 ? sign : -sign;
        std::vector<candidate> found;
        search.find(&symbols[1], 0, 1, 3.9F, found);
        ASSERT_EQ(found.size(), 1);
        ASSERT_EQ(found[0].way, search.readings().data());
        scores.add(sign * found[0].score);
    }
    // Of the 64 symbols, the first 12 depend on the frame before.
    EXPECT_TRUE(is_near_theory(scores.mean(), std::sqrt(52 / 1.5), 0.99, 1.02));
}

constexpr int64_t word_bytes = 255;

/// For a word that was sent with the sign that `sign_of` gives for each symbol.
template <class Sign>
word_evidence evidence_of(signal_source& source, double sigma, int64_t bytes, const Sign& sign_of)
{
    std::vector<float> products = source.real_noise(8 * bytes, sigma * sigma);
    for (size_t i = 0; i < products.size(); ++i)
        products[i] = 40 * (products[i] + sign_of(i));
    return {products, std::vector<uint8_t>(products.size(), 1), 8, {0, word_bytes}};
}

TEST(word_evidence, a_true_word_gains_the_capacity_and_seldom_fails)
{
    constexpr int trials = 100;
    constexpr int64_t stretch = 15;
    signal_source source;
    for (const double sigma : {0.6, 1.0, 2.0}) {
        statistics nats;
        statistics failures;
        for (int trial = 0; trial < trials; ++trial) {
            const auto evidence = evidence_of(source, sigma, word_bytes, [](size_t) { return 1; });
            nats.add(evidence.best_beginning({0, word_bytes}, false).nats / (8 * word_bytes));
            for (int64_t first = 0; first < word_bytes; first += stretch)
                failures.add(!evidence.begins_as_expected({first, first + stretch}, false));
        }
        EXPECT_TRUE(is_near_theory(nats.mean(), std::log(2) * binary_capacity(sigma), 0.97, 1.03));
        EXPECT_LT(failures.mean(), std::exp(-6) + std::exp(-8));
    }
}

TEST(word_evidence, random_symbols_reach_t_nats_less_often_than_exp_of_minus_t)
{
    constexpr int64_t bytes = 40000;
    constexpr int64_t stretch = 8;
    signal_source source;
    const auto evidence = evidence_of(source, 1.5, bytes, [&](size_t i) {
        return i < 8 * word_bytes || source.below(2) == 0 ? 1 : -1;
    });
    for (const float nats : {2.0F, 4.0F}) {
        statistics reached;
        for (int64_t first = word_bytes; first + stretch <= bytes; first += stretch)
            reached.add(evidence.best_beginning({first, first + stretch}, false).nats > nats);
        EXPECT_TRUE(is_near_theory(reached.mean(), std::exp(-nats), 0.1, 1));
    }
}

TEST(word_evidence, a_slip_and_a_fade_are_measured)
{
    constexpr double sigma = 0.7;
    constexpr int64_t tail = 47;
    constexpr size_t before = 8 * (word_bytes - tail);
    signal_source source;
    const auto slipped =
        evidence_of(source, sigma, word_bytes, [](size_t i) { return i < before ? 1 : -1; });
    EXPECT_EQ(slipped.best_beginning({word_bytes - 1, 0}, true).bytes, tail);
    EXPECT_TRUE(is_near_theory(slipped.best_inverted_run({0, word_bytes}),
                               8 * tail * std::log(2) * binary_capacity(sigma), 0.85, 1.15));
    EXPECT_FALSE(slipped.begins_as_expected({word_bytes - 1, 0}, false));

    const auto faded =
        evidence_of(source, sigma, word_bytes, [](size_t i) { return i < before ? 1 : 0; });
    EXPECT_NEAR(faded.unheard_share({0, word_bytes}), 1.0 * tail / word_bytes, 0.04);
    EXPECT_FALSE(faded.begins_as_expected({word_bytes - 1, 0}, false));
}

} // namespace
} // namespace gr::softfec::ccsds
