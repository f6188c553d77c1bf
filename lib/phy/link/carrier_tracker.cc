// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/carrier_tracker.h"

#include "phy/link/strongest_tone.h"

// Pilot-aided tracking of the channel's gain. The known symbols are averaged in groups, whose
// scatter gives the noise. track_smoother filters those gains, and their inverses are interpolated
// linearly over the data.
//
// Guards: carrier_tracker.*, test_multipath_dc_and_phase_noise_are_mended and
// test_a_damaged_burst_does_not_cost_the_next.

namespace gr::softfec::link {
namespace {

// Bounds that keep clean or empty input finite.
constexpr double least_noise = 1e-6;
constexpr double most_noise = 1e6;
constexpr double least_gain = 0.05;

/// Tuned: known symbols within this many places are averaged.
constexpr size_t group_span = 16;

double mean_error(const known_symbol* first, const known_symbol* last, const sample* symbols)
{
    double sum = 0;
    for (const known_symbol* one = first; one != last; ++one)
        sum += std::norm(symbols[one->place] - one->value);
    return sum / static_cast<double>(last - first);
}

/// Multiplies by a line from `first`, for places that come after the gain sample `from`.
void correct_between(const gain_sample& from, const gain_sample& to, size_t first, size_t end,
                     sample* symbols)
{
    const auto inverse = [](std::complex<double> gain) {
        return std::conj(gain) / std::norm(gain);
    };
    const std::complex<double> slope =
        (inverse(to.gain) - inverse(from.gain)) / (to.place - from.place);
    const sample start(inverse(from.gain) + slope * (static_cast<double>(first) - from.place));
    const sample step(slope);
    for (int i = 0; i < static_cast<int>(end - first); ++i)
        symbols[first + i] *= start + step * static_cast<float>(i);
}

} // namespace

double carrier_tracker::correct(const std::vector<known_symbol>& known, sample* symbols)
{
    d_gains.clear();
    double scatter = 0;
    double trained_gain = 0;
    for (auto one = known.begin(); one != known.end();) {
        gain_sample group{0, 0, 0};
        for (const size_t end = one->place + group_span; one != known.end() && one->place < end;
             ++one) {
            group.place += one->place;
            group.gain += symbols[one->place] * one->value;
            scatter += std::norm(symbols[one->place]);
            ++group.symbols;
        }
        group.place /= group.symbols;
        group.gain /= group.symbols;
        scatter -= std::norm(group.gain) * group.symbols;
        if (group.place < preamble_symbols)
            trained_gain += group.gain.real() * group.symbols;
        d_gains.push_back(group);
    }
    // Least squares shrink the symbols in noise.
    trained_gain = std::max(trained_gain / (preamble_symbols - settling_symbols), least_gain);
    for (gain_sample& group : d_gains)
        group.gain /= trained_gain;
    const double noise = scatter / static_cast<double>(known.size() - d_gains.size()) /
                         (trained_gain * trained_gain);
    d_smoother.smooth(d_gains, std::max(noise, least_noise));
    for (gain_sample& group : d_gains)
        group.gain *= trained_gain;

    size_t first = known.front().place;
    for (size_t i = 1; i < d_gains.size(); ++i) {
        const size_t end =
            (i + 1 == d_gains.size() ? known.back().place : static_cast<size_t>(d_gains[i].place)) +
            1;
        correct_between(d_gains[i - 1], d_gains[i], first, end, symbols);
        first = end;
    }
    const double error = mean_error(known.data(), known.data() + known.size(), symbols);
    return error < most_noise ? std::max(error, least_noise) : most_noise;
}

bool carrier_tracker::shows_fading(const std::vector<known_symbol>& known, const sample* symbols)
{
    // Tuned: up to this ripple, the square of the relative deviation, weights gain under 0.05 dB.
    constexpr double harmless_ripple = 0.02;
    // Derived: noise alone gives the ripple of N samples a deviation of up to 2 / sqrt(N).
    constexpr double deviations = 6;

    constexpr size_t training = coherent_header_end - settling_symbols;
    double noise = 0; // with the echoes
    for (size_t i = 1; i < training; ++i)
        noise += std::norm(symbols[known[i].place] * known[i].value -
                           symbols[known[i - 1].place] * known[i - 1].value);
    noise /= 2 * (training - 1);
    double power = 0;
    double squares = 0;
    double count = 0;
    for (size_t i = 0; i < known.size(); i += i < training ? pilot_spacing / 4 : 1, ++count) {
        const double one = std::norm(symbols[known[i].place]);
        power += one;
        squares += one * one;
    }
    power /= count;
    // A steady gain in complex Gaussian noise has E|x|^4 = P^2 + 2 P N - N^2.
    noise = std::min(noise, power);
    const double by_noise = (2 * power - noise) * noise / (power * power);
    const double ripple = squares / count / (power * power) - 1 - by_noise;
    return ripple > harmless_ripple + deviations * by_noise / std::sqrt(count);
}

size_t carrier_tracker::sound_until(const std::vector<known_symbol>& known, const sample* symbols,
                                    double noise)
{
    // Tuned: so many symbols are judged together. Their mean error may be three times the noise and
    // a little more, but stays below that of other symbols, which is 1 or more.
    constexpr size_t group = 12;
    constexpr double spare_error = 0.1;
    constexpr double most_error = 0.7;
    const double limit = std::min(spare_error + 3 * noise, most_error);
    size_t sound = known.front().place;
    for (size_t first = 0; first < known.size(); first += group) {
        const size_t end = std::min(first + group, known.size());
        if (!(mean_error(&known[end - group], known.data() + end, symbols) < limit))
            break;
        sound = known[end - group].place;
    }
    return sound;
}

double residual_frequency(const std::vector<known_symbol>& known, const sample* symbols)
{
    // Tuned: the range in radians a symbol, over which a sum of eight loses next to nothing.
    constexpr size_t summed = 8;
    constexpr double limit = 0.02;
    sample_vector sums(known.size() / summed);
    for (size_t i = 0; i < sums.size() * summed; ++i)
        sums[i / summed] += symbols[known[i].place] * known[i].value;
    return strongest_tone(sums, limit * summed).frequency / summed;
}

} // namespace gr::softfec::link
