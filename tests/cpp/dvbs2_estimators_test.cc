// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimators.h"

#include "phy/dvbs2/carrier.h"
#include "phy/dvbs2/header_search.h"

#include <algorithm>

namespace gr::softfec::dvbs2 {
namespace {

/// The frequency is in cycles a symbol.
sample_vector received_header(signal_source& source, const mode& frame, double frequency,
                              double snr)
{
    const auto header = header_of(frame);
    return source.with_noise(
        turned({header.begin(), header.end()}, 2 * pi * frequency, source.angle()), 1 / snr);
}

TEST(dvbs2_header, noise_passes_the_first_stage_at_one_place_in_45)
{
    constexpr size_t count = 400'000;
    const sample_vector noise = signal_source().noise(count + header_symbols, 1e6);
    const size_t found = header_search().likely_starts(noise.data(), count, 0.01).size();
    constexpr double share = 2.7 / 13;
    EXPECT_TRUE(is_near_theory(static_cast<double>(found) / count,
                               std::pow(1 - share, 24) * (1 + 24 * share), 0.95, 1.05));
}

TEST(dvbs2_header, noise_fits_as_often_as_the_union_bound_says)
{
    constexpr size_t count = 150'000;
    const sample_vector noise = signal_source().noise(count + header_symbols, 1e-6);
    const header_search search;
    std::vector<float> fits(count);
    for (size_t i = 0; i < count; ++i)
        fits[i] = search.read(&noise[i], 0, 0).fit;
    const auto bound = [](double fit) { return mode_count * std::pow(1 - fit / 90, 89); };
    for (const float least : {10.0F, least_expected_fit}) {
        const double passed =
            std::count_if(fits.begin(), fits.end(), [&](float fit) { return fit > least; });
        EXPECT_TRUE(is_near_theory(passed / count, bound(least), 0.5, 1.5));
    }
    EXPECT_LT(*std::max_element(fits.begin(), fits.end()), least_fit);
}

TEST(dvbs2_header, nine_headers_in_ten_are_read_at_the_lowest_threshold)
{
    const double snr = from_db(-2.35);
    signal_source source;
    const header_search search;
    statistics fits;
    statistics misses;
    for (size_t trial = 0; trial < 8 * mode_count; ++trial) {
        const mode sent = mode_numbered(trial % mode_count);
        const sample_vector symbols =
            received_header(source, sent, source.between(-0.02, 0.02), snr);
        const header found = search.read(symbols.data(), 0, header_search::widest);
        const mode& read = found.announced;
        const bool is_right = read.modcod == sent.modcod && read.is_short == sent.is_short &&
                              read.has_pilots == sent.has_pilots;
        misses.add(!is_right || found.fit < least_fit ||
                   search.likely_starts(symbols.data(), 1, 0).empty());
        fits.add(header_search::measure(symbols.data(), found).fit);
    }
    EXPECT_TRUE(is_near_theory(fits.mean(), header_symbols * snr / (1 + snr), 0.99, 1.05));
    EXPECT_LT(misses.mean(), 0.07);
}

TEST(dvbs2_header, its_frequency_reaches_the_cramer_rao_bound)
{
    signal_source source;
    for (const double snr : {from_db(-2), from_db(8)}) {
        statistics errors;
        for (int trial = 0; trial < 500; ++trial) {
            const double frequency = source.between(-0.001, 0.001);
            const sample_vector symbols = received_header(source, {}, frequency, snr);
            errors.add(2 * pi * (header_search::measure(symbols.data(), {}).frequency - frequency));
        }
        EXPECT_TRUE(errors.is_unbiased());
        EXPECT_TRUE(
            is_near_theory(errors.mean_square(), frequency_bound(snr, header_symbols), 0.8, 1.25));
    }
}

constexpr size_t intervals = 200;
constexpr size_t symbols = intervals * interval_symbols;

/// Of a header and random data on this carrier.
std::vector<harmonic> series_of(signal_source& source, const phase_likelihood& likelihood,
                                const constellation& points, sample_vector carrier, double snr)
{
    for (size_t i = header_symbols; i < symbols; ++i)
        carrier[i] *= points[source.below(points.size())];
    sample_vector received = source.with_noise(carrier, 1 / snr);
    for (sample& symbol : received)
        symbol /= static_cast<float>(std::sqrt(1 + 1 / snr));
    std::vector<bool> is_known(intervals);
    std::fill_n(is_known.begin(), header_symbols / interval_symbols, true);
    return likelihood.of(received, is_known);
}

/// The Fisher information on the phase in a symbol of unknown data, by Monte Carlo.
double phase_information(signal_source& source, const constellation& points, double snr)
{
    statistics scores;
    for (const sample noise : source.noise(30000, 1 / snr)) {
        const sample symbol = points[source.below(points.size())] + noise;
        double total = 0;
        double slope = 0;
        for (const sample point : points) {
            const double weight = std::exp(-snr * std::norm(symbol - point));
            total += weight;
            slope += weight * 2 * snr * std::imag(symbol * std::conj(point));
        }
        scores.add(slope / total);
    }
    return scores.mean_square();
}

TEST(dvbs2_carrier, the_phase_is_near_the_true_cramer_rao_bound_of_each_constellation)
{
    signal_source source;
    carrier_search search;
    for (const char* name : {"qpsk-1/2", "8psk-3/4", "16apsk-3/4", "32apsk-4/5"}) {
        const mode frame{parse_modcod(name)};
        const double snr = ideal_snr(frame) * from_db(1);
        const constellation points = points_of(frame);
        const phase_likelihood likelihood(frame);
        statistics errors;
        for (int trial = 0; trial < 100; ++trial) {
            const double frequency = source.between(-5e-4, 5e-4);
            const double phase = source.angle();
            const auto series = series_of(source, likelihood, points,
                                          turned(sample_vector(symbols, 1), frequency, phase), snr);
            std::vector<float> phases = search.likeliest(series, 2e-3, 1).at(0).phases(intervals);
            polish(series, 1e-4F, phases);
            const double middle = (phases[intervals / 2 - 1] + phases[intervals / 2]) / 2;
            errors.add(std::remainder(middle - phase - frequency * (symbols - 1) / 2, 2 * pi));
        }
        const double information =
            2 * snr * header_symbols +
            phase_information(source, points, snr) * (symbols - header_symbols);
        EXPECT_TRUE(errors.is_unbiased()) << name;
        EXPECT_TRUE(is_near_theory(errors.mean_square(), 1 / information, 0.7, 1.7)) << name;
    }
}

TEST(dvbs2_carrier, a_wandering_phase_is_near_the_wiener_smoother)
{
    constexpr double step = 1e-5;
    const mode frame{parse_modcod("qpsk-3/4")};
    const double snr = ideal_snr(frame) * from_db(1);
    const constellation points = points_of(frame);
    const phase_likelihood likelihood(frame);
    signal_source source;
    statistics errors;
    for (int trial = 0; trial < 30; ++trial) {
        const sample_vector carrier = turned(source.phase_noise(symbols, step), 0, source.angle());
        const auto series = series_of(source, likelihood, points, carrier, snr);
        std::vector<float> phases = wandering_phases(series, 0);
        polish(series, 0.03F, phases);
        for (size_t i = 0; i < intervals; ++i)
            errors.add(std::remainder(
                phases[i] - std::arg(carrier[i * interval_symbols + interval_symbols / 2]),
                2 * pi));
    }
    // The steps of the quantised phase and a flat average cost about as much again.
    EXPECT_TRUE(is_near_theory(errors.mean_square(),
                               random_walk_bound(step, 1 / phase_information(source, points, snr)),
                               0.9, 2.5));
}

} // namespace
} // namespace gr::softfec::dvbs2
