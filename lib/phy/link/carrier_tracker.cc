// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/carrier_tracker.h"

#include "phy/link/strongest_tone.h"

namespace gr::softfec::link {
namespace {

constexpr double least_noise = 1e-6;

/// Known symbols within this many places are averaged.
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
    trained_gain = std::max(trained_gain / (preamble_symbols - settling_symbols), 0.05);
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
    return error < 1e6 ? std::max(error, least_noise) : 1e6;
}

size_t carrier_tracker::sound_until(const std::vector<known_symbol>& known, const sample* symbols,
                                    double noise)
{
    constexpr size_t group = 12;
    // Symbols that are not these ones have an error of 1 or more.
    const double limit = std::min(0.1 + 3 * noise, 0.7);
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
    constexpr size_t summed = 8;
    constexpr double limit = 0.02;
    sample_vector sums(known.size() / summed);
    for (size_t i = 0; i < sums.size() * summed; ++i)
        sums[i / summed] += symbols[known[i].place] * known[i].value;
    return strongest_tone(sums, limit * summed).frequency / summed;
}

} // namespace gr::softfec::link
