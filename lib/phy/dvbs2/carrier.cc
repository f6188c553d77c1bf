// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/carrier.h"

#include "base/arithmetic.h"

#include <cmath>

// Maximum a posteriori estimation of the carrier from a whole frame, on its known symbols and its
// data alike. The log-likelihood is a Fourier series in the phase (phase_likelihood.h), so one FFT
// for each harmonic gives it at every frequency. The best frequencies by an upper bound are then
// searched over the phase. For a phase that wanders, Viterbi's algorithm finds the likeliest random
// walk over quantised phases. Newton's method on a moving average finishes either.
//
// Guards: dvbs2_carrier.*, test_no_modcod_loses_a_packet_near_its_threshold and
// test_phase_noise_is_followed.

namespace gr::softfec::dvbs2 {
namespace {

/// Derived: the grid, in cycles of the highest harmonic over the frame. Half a step costs
/// sinc(0.1), or 1.6% of that harmonic.
constexpr double frequency_step = 0.2;
/// Derived: so many steps are within the main lobe, which ends at five, and are the same peak.
constexpr double same_peak_steps = 3.5;
/// Derived: so many deviations hold all but 6e-7 of the prior.
constexpr int prior_reach = 5;
/// Derived: the highest harmonic stays below half a cycle an interval, where it would alias.
constexpr double highest_frequency = 0.45;
/// Tuned: for each carrier that is wanted, so many frequencies are searched over the phase.
constexpr size_t searched_frequencies = 24;

// Tuned: Newton's steps, and the largest of them in radians.
constexpr int newton_rounds = 2;
constexpr double largest_newton_step = 0.2;

/// Tuned: eight for each period of the highest harmonic, that of 32APSK.
constexpr size_t phase_steps = 128;
constexpr auto phase_step = static_cast<float>(2 * pi / phase_steps);
using by_phase = std::array<float, phase_steps>;

sample turn_by(double cycles)
{
    return std::polar(1.0F, static_cast<float>(2 * pi * (cycles - std::nearbyint(cycles))));
}

void add_harmonic(sample sum, int order, by_phase& likelihoods)
{
    static const sample_vector circle = [] {
        sample_vector points(phase_steps);
        phase_ramp(points.size(), 0, phase_step, points.data());
        return points;
    }();
    for (size_t step = 0; step < phase_steps; ++step)
        likelihoods[step] += (sum * std::conj(circle[order * step % phase_steps])).real();
}

} // namespace

std::vector<float> steady_carrier::phases(size_t intervals) const
{
    std::vector<float> line(intervals);
    for (size_t i = 0; i < intervals; ++i)
        line[i] = static_cast<float>(phase + 2 * pi * frequency * (i - intervals / 2.0));
    return line;
}

std::vector<steady_carrier> carrier_search::likeliest(const std::vector<harmonic>& series,
                                                      double deviation, size_t count)
{
    const size_t intervals = series[0].intervals.size();
    const auto bins = static_cast<double>(d_spectrum.size());
    const double step = frequency_step / series.back().order / static_cast<double>(intervals);
    const auto reach =
        static_cast<size_t>(
            std::min(prior_reach * deviation, highest_frequency / series.back().order) / step) +
        1;
    const auto frequency_of = [&](size_t i) { return (static_cast<double>(i) - reach) * step; };
    const auto prior = [&](size_t i) {
        return static_cast<float>(-std::pow(frequency_of(i) / deviation, 2) / 2);
    };

    // No phase does better than the sum of the harmonics' magnitudes.
    std::vector<std::pair<float, size_t>> bounds;
    for (size_t i = 0; i <= 2 * reach; ++i)
        bounds.emplace_back(prior(i), i);
    std::vector<sample_vector> sums;
    for (const auto& [order, values] : series) {
        const sample* all = d_spectrum.of(values.data(), intervals);
        sample_vector& own = sums.emplace_back();
        for (auto& [bound, i] : bounds) {
            const long bin = std::lround(order * frequency_of(i) * bins);
            own.push_back(all[bin & (d_spectrum.size() - 1)] * turn_by(bin / bins * intervals / 2));
            bound += std::sqrt(std::norm(own.back()));
        }
    }
    std::sort(bounds.rbegin(), bounds.rend());
    bounds.resize(std::min<size_t>(bounds.size(), searched_frequencies * count));

    std::vector<steady_carrier> found;
    for (const auto& [bound, i] : bounds) {
        by_phase likelihoods{};
        for (size_t h = 0; h < series.size(); ++h)
            add_harmonic(sums[h][i], series[h].order, likelihoods);
        const auto* best = std::max_element(likelihoods.begin(), likelihoods.end());
        found.push_back(
            {frequency_of(i), (best - likelihoods.begin()) * phase_step, *best + prior(i)});
    }
    std::sort(found.begin(), found.end(),
              [](const auto& a, const auto& b) { return a.log_likelihood > b.log_likelihood; });
    std::vector<steady_carrier> apart;
    for (const steady_carrier& one : found)
        if (apart.size() < count &&
            std::none_of(apart.begin(), apart.end(), [&](const auto& better) {
                return std::abs(better.frequency - one.frequency) < same_peak_steps * step;
            }))
            apart.push_back(one);
    return apart;
}

std::vector<float> wandering_phases(const std::vector<harmonic>& series, double frequency)
{
    // Tuned: the phase moves once a slot of 90 symbols, by up to `stride` steps. Its cost is that
    // of a random walk of 1.6 degrees a slot.
    constexpr size_t group = 5; // intervals
    constexpr int stride = 3;
    constexpr float cost = 1.5F; // in nats, for one step squared
    const size_t intervals = series[0].intervals.size();
    std::vector<float> phases(intervals);
    std::vector<std::array<uint8_t, phase_steps>> came_from(divide_up(intervals, group));
    by_phase scores{};
    for (size_t g = 0; g < came_from.size(); ++g) {
        by_phase next{};
        next.fill(-INFINITY);
        for (size_t to = 0; to < phase_steps; ++to)
            for (int move = -stride; move <= stride; ++move) {
                const size_t from = (to + phase_steps - move) % phase_steps;
                if (const float score = scores[from] - cost * move * move; score > next[to]) {
                    next[to] = score;
                    came_from[g][to] = from;
                }
            }
        for (const auto& [order, values] : series) {
            sample sum = 0;
            for (size_t i = g * group; i < std::min((g + 1) * group, intervals); ++i)
                sum += values[i] * turn_by(-order * frequency * i);
            add_harmonic(sum, order, next);
        }
        scores = next;
    }
    size_t step = std::max_element(scores.begin(), scores.end()) - scores.begin();
    float phase = step * phase_step;
    for (size_t i = intervals; i-- > 0;) {
        phases[i] = static_cast<float>(phase + 2 * pi * frequency * i);
        if (i % group == 0) {
            const size_t later = std::exchange(step, came_from[i / group][step]);
            phase += std::remainder((1.0F * step - later) * phase_step, static_cast<float>(2 * pi));
        }
    }
    return phases;
}

void polish(const std::vector<harmonic>& series, float error, std::vector<float>& phases)
{
    const size_t intervals = phases.size();
    std::vector<double> slopes(intervals + 1); // sums up to each interval
    for (int round = 0; round < newton_rounds; ++round) {
        double curvature = 0;
        for (size_t i = 0; i < intervals; ++i) {
            slopes[i + 1] = slopes[i];
            for (const auto& [order, values] : series)
                if (values[i] != sample{}) {
                    const sample left = values[i] * turn_by(-order * (phases[i] / (2 * pi)));
                    slopes[i + 1] += order * left.imag();
                    curvature += order * order * left.real() / intervals;
                }
        }
        if (!(curvature > 0))
            return;
        // The curvature is an interval's Fisher information, so this average has the error asked
        // for.
        const auto reach =
            static_cast<size_t>(std::min<double>(0.5 / (error * error * curvature) + 2, intervals));
        for (size_t i = 0; i < intervals; ++i) {
            const size_t first = excess(i, reach);
            const size_t end = std::min(i + reach + 1, intervals);
            phases[i] += std::clamp((slopes[end] - slopes[first]) / (curvature * (end - first)),
                                    -largest_newton_step, largest_newton_step);
        }
    }
}

} // namespace gr::softfec::dvbs2
