// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/fading_equaliser.h"

#include "base/arithmetic.h"
#include "phy/link/survivor_search.h"

#include <array>

namespace gr::softfec::link {
namespace {

// The taps are smoothed on a grid, a third of the pilots' spacing, whose points lie on the pilots.
constexpr size_t grid = (pilot_spacing + 1) / 3;
constexpr size_t first_cell =
    (coherent_header_end + pilot_spacing - grid / 2) % grid + (settling_symbols / grid + 1) * grid;

/// Derived: with fewer pilots, the opening is longer than the payload and tells the band better.
constexpr size_t least_pilots = (coherent_header_end - settling_symbols) / (pilot_spacing + 1);

// Tuned on Rayleigh fading: a band that is too wide costs less than one that is too narrow.
constexpr double band_margin = 1.15;
// Tuned on three Rayleigh taps: the rounds of expectation propagation, and the share of its old
// value that a prior keeps in each.
constexpr int propagation_rounds = 3;
constexpr float damping = 0.5F;
/// Tuned likewise: how often the taps are measured again before a decoder is asked.
constexpr int blind_rounds = 2;

/// Tuned likewise: of the strongest tap's power.
constexpr double least_searched_share = 0.03;

// Bounds that keep clean or empty input finite. The input has about unit power.
constexpr double least_noise = 1e-5;
constexpr float least_variance = 1e-4F;
constexpr float least_gain = 1e-12F;

size_t cells_until(size_t end)
{
    return divide_up(end - first_cell, grid);
}

} // namespace

void fading_equaliser::start(const sample* received, const outline& known)
{
    echo_fit echoes = fit_echoes(received, known.training);
    d_noise = std::max(least_noise, echoes.noise);
    d_training = known.training.size();
    // An echo between two symbols spills over, and one that has faded may return.
    const int spare = echoes.taps > 1 ? 1 : 0;
    echoes.first_lag -= spare;
    d_taps.resize(echoes.taps + 2 * spare);
    const size_t length = known.pilots.back().place + d_taps.size();
    d_received.assign(length, 0);
    std::copy(received + settling_symbols + echoes.first_lag, received + length + echoes.first_lag,
              &d_received[settling_symbols]);

    d_believed.assign(length, {0, 0});
    std::transform(known.training.begin(), known.training.end(), d_believed.begin(),
                   [](float value) {
                       return soft_symbol{value, 0};
                   });
    d_data_places.clear();
    size_t place = known.training.size();
    for (const known_symbol& pilot : known.pilots) {
        for (; place < pilot.place; ++place) {
            d_believed[place].variance = 1;
            d_data_places.push_back(place);
        }
        d_believed[place++].mean = pilot.value;
    }
    d_equalised.resize(d_data_places.size());
    d_precisions.resize(d_data_places.size());
    d_mapper.emplace(known.scheme);
    d_frequency = 0;
    d_is_refined = false;

    find_band_from_pilots(known.pilots, d_training);
    measure_taps(true);
    equalise(nullptr);
    for (int round = 0; round < blind_rounds && has_echoes(); ++round)
        refine(nullptr);
}

void fading_equaliser::believe(const float* soft_bits)
{
    for (size_t i = 0; i < d_data_places.size(); ++i)
        d_believed[d_data_places[i]] =
            d_mapper->believed(soft_bits ? soft_bits + i * d_mapper->bits() : nullptr,
                               d_equalised[i], d_precisions[i]);
}

void fading_equaliser::refine(const float* soft_bits)
{
    believe(soft_bits);
    d_is_refined = true;
    if (has_echoes())
        find_spread_from_symbols();
    measure_taps(false);
    equalise(soft_bits);
}

/// The image is a constant times the conjugate of what was received, turning the other way.
///
/// QAM has no correlation with its own conjugate, so a large constant shows blindly. What remains
/// is fitted to what the symbols leave over. Wrong decisions hide a part of that, so the fit is
/// repeated.
void fading_equaliser::cancel_image(double turn)
{
    // Derived: noise alone passes this limit once in exp(9) = 8000 times.
    constexpr double significant = 9;
    constexpr int most_rounds = 12;
    if (d_mapper->bits() > 1)
        subtract_image(turn, true, significant);
    // The fit shrinks as it converges, so only the first must be beyond doubt.
    for (int round = 0; round < most_rounds; ++round)
        if (!subtract_image(turn, false, round == 0 ? significant : 1))
            return;
}

bool fading_equaliser::subtract_image(double turn, bool is_blind, double least_significance)
{
    believe(nullptr);
    const size_t end = d_received.size();
    sample_vector image(end);
    const std::complex<double> step = std::polar(1.0, -2 * (turn + d_frequency));
    std::complex<double> turned = 1;
    std::complex<double> along = 0;
    double scatter = 0;
    double energy = 0;
    for (size_t place = first_cell; place < end; ++place, turned *= step) {
        image[place] = std::conj(d_received[place]) * sample(turned);
        if (is_blind && (place < d_training || d_believed[place].mean.imag() == 0))
            continue; // the known symbols are BPSK
        sample rest = d_received[place];
        for (size_t lag = 0; lag < d_taps.size() && !is_blind; ++lag)
            rest -= d_taps[lag].gains[place] * d_believed[place - lag].mean;
        along += rest * std::conj(image[place]);
        scatter += std::norm(rest) * std::norm(image[place]);
        energy += std::norm(image[place]) * (is_blind ? 2 : 1);
    }
    if (!(std::norm(along) > least_significance * scatter))
        return false;
    const sample share(along / energy);
    for (size_t place = first_cell; place < end; ++place)
        d_received[place] -= share * image[place];
    refine(nullptr);
    return true;
}

void fading_equaliser::track_echoes(const float* soft_bits)
{
    constexpr float settled_variance = 1e-6F;
    for (size_t i = 0; i < d_data_places.size(); ++i) {
        const soft_symbol known = d_mapper->believed(soft_bits + i * d_mapper->bits(), 0, 0);
        d_believed[d_data_places[i]] = {known.mean,
                                        known.variance < settled_variance ? 0.0F : 1.0F};
    }
    // The search goes astray behind a weak first tap, so it leaves out those at either end.
    const double strongest =
        std::max_element(d_taps.begin(), d_taps.end(), [](const tap& a, const tap& b) {
            return a.power < b.power;
        })->power;
    size_t first = 0;
    size_t end = d_taps.size();
    while (end - first > 2 && d_taps[first].power < least_searched_share * strongest)
        ++first;
    while (end - first > 2 && d_taps[end - 1].power < least_searched_share * strongest)
        --end;
    sample_vector taps;
    for (size_t lag = first; lag < end; ++lag)
        taps.push_back(d_taps[lag].gains[d_training - grid]);
    search_survivors(&d_received[first], taps, d_noise, d_mapper->points(), d_training,
                     d_received.size() - first, d_believed.data());
    for (const uint32_t data : d_data_places)
        d_believed[data].variance = 0;
    find_spread_from_symbols();
    measure_taps(true);
    equalise(soft_bits);
}

double fading_equaliser::snr() const
{
    double power = 0;
    for (const tap& one : d_taps)
        power += mean_power(&one.gains[first_cell], one.gains.size() - first_cell);
    return power / d_noise;
}

void fading_equaliser::find_band_from_pilots(const std::vector<known_symbol>& pilots,
                                             size_t training)
{
    if (training != coherent_header_end || pilots.size() <= least_pilots) {
        add_cells(coherent_header_end);
        return turn_back(d_doppler.take(), grid);
    }
    sample_vector gains(pilots.size() - 1); // the last one is out of step
    for (size_t lag = 0; lag < d_taps.size(); ++lag) {
        for (size_t i = 0; i < gains.size(); ++i)
            gains[i] = d_received[pilots[i].place + lag] * pilots[i].value;
        d_doppler.add(gains.data(), gains.size());
    }
    turn_back(d_doppler.take(), pilot_spacing + 1);
}

/// Gives the Doppler estimator each tap's gain on the grid, up to a place.
void fading_equaliser::add_cells(size_t end)
{
    sample_vector gains((end - first_cell) / grid);
    for (size_t lag = 0; lag < d_taps.size(); ++lag) {
        for (size_t cell = 0; cell < gains.size(); ++cell) {
            sample sum = 0;
            float known = 0;
            for (size_t place = first_cell + cell * grid, i = 0; i < grid; ++i, ++place) {
                sum += d_received[place] * std::conj(d_believed[place - lag].mean);
                known += std::norm(d_believed[place - lag].mean);
            }
            gains[cell] = sum / std::max(known, 1.0F);
        }
        d_doppler.add(gains.data(), gains.size());
    }
}

void fading_equaliser::find_spread_from_symbols()
{
    add_cells(d_received.size());
    const doppler_band band = d_doppler.take();
    d_spread = (band_margin * band.spread + std::abs(band.centre)) / grid;
}

/// Moves the band's centre to zero.
void fading_equaliser::turn_back(doppler_band band, size_t spacing)
{
    d_spread = band_margin * band.spread / static_cast<double>(spacing);
    d_frequency = 2 * pi * band.centre / static_cast<double>(spacing);
    constexpr size_t block = 64;
    std::array<sample, block> ramp;
    phase_ramp(block, 0, static_cast<float>(-d_frequency), ramp.data());
    const std::complex<double> block_turn = std::polar(1.0, -d_frequency * block);
    std::complex<double> turned = 1;
    for (size_t first = 0; first < d_received.size(); first += block, turned *= block_turn) {
        const sample start(turned);
        const size_t count = std::min(block, d_received.size() - first);
        for (size_t i = 0; i < count; ++i)
            d_received[first + i] *= start * ramp[i];
    }
}

/// The residual must still hold this tap's share. `weights` are the inverse variances of its noise.
void fading_equaliser::measure_tap(size_t lag, const std::vector<float>& weights)
{
    const size_t end = d_received.size();
    const size_t cells = cells_until(end);
    // A spare cell at each end lets every place lie between two.
    d_sums.assign(cells + 2, 0);
    d_variances.assign(cells + 2, 0);
    double energy = 0;
    double precision = least_gain;
    for (size_t cell = 0; cell < cells; ++cell) {
        sample sum = 0;
        float weight = 0;
        const size_t first = first_cell + cell * grid;
        for (size_t place = first; place < std::min(first + grid, end); ++place) {
            const sample symbol = d_believed[place - lag].mean;
            sum += weights[place] * d_residual[place] * std::conj(symbol);
            weight += weights[place] * std::norm(symbol);
        }
        d_sums[cell + 1] = sum;
        d_variances[cell + 1] = weight;
        energy += std::norm(sum) / (weight + least_gain);
        precision += weight;
    }
    tap& own = d_taps[lag];
    d_smoother.smooth(d_spread * grid,
                      std::max(own.power > 0 ? own.power : energy / precision, least_noise), d_sums,
                      d_variances);
    own.power = 0;
    for (size_t cell = 0; cell < d_sums.size(); ++cell)
        own.power += (std::norm(d_sums[cell]) + d_variances[cell]) / d_sums.size();

    own.gains.resize(first_cell + (cells + 1) * grid);
    own.variances.resize(own.gains.size());
    for (size_t cell = 0; cell <= cells; ++cell) {
        const sample from(d_sums[cell]);
        const sample step((d_sums[cell + 1] - d_sums[cell]) / double{grid});
        const auto variance = static_cast<float>(d_variances[cell] + d_variances[cell + 1]) / 2;
        const size_t first = first_cell + cell * grid + grid / 2 - grid;
        for (size_t i = 0; i < grid; ++i) {
            own.gains[first + i] = from + step * static_cast<float>(i);
            own.variances[first + i] = variance;
        }
    }
    own.gains.resize(end);
}

/// By place, the inverse variance of the noise and of what is not known of the symbols.
std::vector<float> fading_equaliser::weights(bool has_taps) const
{
    const size_t end = d_received.size();
    if (!has_taps) // those that are not yet fitted are noise too
        return std::vector<float>(
            end,
            1 / std::max(d_noise,
                         has_echoes() ? mean_power(&d_residual[first_cell], end - first_cell) : 0));
    std::vector<float> result(end, static_cast<float>(d_noise));
    for (size_t lag = 0; lag < d_taps.size(); ++lag)
        for (size_t place = first_cell; place < end; ++place)
            result[place] += (std::norm(d_taps[lag].gains[place]) + d_taps[lag].variances[place]) *
                             d_believed[place - lag].variance;
    for (float& weight : result)
        weight = 1 / weight;
    return result;
}

/// Each tap in turn is fitted to what the others leave.
void fading_equaliser::measure_taps(bool is_first)
{
    const auto add_share = [&](size_t lag, float sign) {
        for (size_t place = first_cell; place < d_received.size(); ++place)
            d_residual[place] += sign * d_taps[lag].gains[place] * d_believed[place - lag].mean;
    };
    d_residual = d_received;
    for (tap& one : d_taps)
        one.power = is_first ? 0 : one.power;
    if (!has_echoes())
        return measure_tap(0, weights(!is_first));

    for (size_t lag = 0; lag < d_taps.size(); ++lag) {
        if (is_first)
            measure_tap(lag, weights(false));
        add_share(lag, -1);
    }
    for (int sweep = 0; sweep < (is_first ? 2 : 1); ++sweep) {
        const std::vector<float> by_place = weights(true);
        for (size_t lag = 0; lag < d_taps.size(); ++lag) {
            add_share(lag, 1);
            measure_tap(lag, by_place);
            add_share(lag, -1);
        }
    }
}

void fading_equaliser::equalise_flat()
{
    const tap& only = d_taps.front();
    const auto noise = static_cast<float>(d_noise);
    for (size_t i = 0; i < d_data_places.size(); ++i) {
        const size_t place = d_data_places[i];
        sample gain = only.gains[place];
        float variance = only.variances[place];
        if (d_is_refined) {
            // A symbol is left out of its own gain, or a wrong belief would confirm itself.
            const auto& [mean, doubt] = d_believed[place];
            const float weight = variance / (noise + std::norm(gain) * doubt);
            const float others = std::max(1 - weight * std::norm(mean), 0.5F);
            gain -= weight / others * (d_received[place] - gain * mean) * std::conj(mean);
            variance /= others;
        }
        const float power = std::norm(gain) + least_gain;
        d_equalised[i] = d_received[place] * std::conj(gain) * (1 / power);
        d_precisions[i] = power / (noise + variance);
    }
}

/// The unknowns are the steps of the symbols from their priors, from the first data symbol on.
void fading_equaliser::solve_mmse(const std::vector<soft_symbol>& priors)
{
    const size_t first = d_data_places.front();
    const size_t count = d_received.size() - first;
    d_mmse.reset(count, d_taps.size() - 1);
    d_sums.assign(count, 0);
    for (size_t row = 0; row < count; ++row) {
        const size_t place = first + row;
        sample rest = d_received[place];
        auto noise = static_cast<float>(d_noise);
        for (size_t lag = 0; lag < d_taps.size(); ++lag) {
            rest -= d_taps[lag].gains[place] * priors[place - lag].mean;
            noise += d_taps[lag].variances[place];
        }
        for (size_t lag = 0; lag < d_taps.size() && lag <= row; ++lag) {
            const std::complex<double> weighted(std::conj(d_taps[lag].gains[place]) / noise);
            d_sums[row - lag] += weighted * std::complex<double>(rest);
            for (size_t other = lag; other < d_taps.size() && other <= row; ++other)
                d_mmse.at(row - lag, other - lag) +=
                    weighted * std::complex<double>(d_taps[other].gains[place]);
        }
        d_mmse.at(row, 0) += 1.0 / std::max(priors[place].variance, least_variance);
    }
    d_variances.resize(count);
    d_mmse.factorise();
    d_mmse.solve(d_sums.data());
    d_mmse.inverse_diagonal(d_variances.data());
    for (size_t i = 0; i < d_data_places.size(); ++i) {
        const size_t place = d_data_places[i];
        const double variance = d_variances[place - first];
        const double own_share = std::max(
            1 - variance / std::max(priors[place].variance, least_variance), double{least_gain});
        d_equalised[i] = priors[place].mean + sample(d_sums[place - first] / own_share);
        d_precisions[i] = static_cast<float>(own_share / variance);
    }
}

void fading_equaliser::equalise(const float* soft_bits)
{
    if (!has_echoes())
        return equalise_flat();
    const auto bits_of = [&](size_t i) {
        return soft_bits ? soft_bits + i * d_mapper->bits() : nullptr;
    };
    std::vector<soft_symbol> priors = d_believed;
    for (size_t i = 0; i < d_data_places.size(); ++i)
        priors[d_data_places[i]] = d_mapper->believed(bits_of(i), 0, 0);
    solve_mmse(priors);
    for (int round = 0; round < propagation_rounds; ++round) {
        // The new prior is the Gaussian that, with the observation, gives the symbol's posterior.
        for (size_t i = 0; i < d_data_places.size(); ++i) {
            const auto [mean, doubt] =
                d_mapper->believed(bits_of(i), d_equalised[i], d_precisions[i]);
            const float observed_share = doubt * d_precisions[i];
            soft_symbol& prior = priors[d_data_places[i]];
            const soft_symbol next =
                observed_share < 0.9F
                    ? soft_symbol{(mean - observed_share * d_equalised[i]) / (1 - observed_share),
                                  doubt / (1 - observed_share)}
                    : soft_symbol{mean, doubt};
            prior = {damping * prior.mean + (1 - damping) * next.mean,
                     damping * prior.variance + (1 - damping) * next.variance};
        }
        solve_mmse(priors);
    }
}

} // namespace gr::softfec::link
