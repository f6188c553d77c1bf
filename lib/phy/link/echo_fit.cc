// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/echo_fit.h"

#include "dsp/banded_solver.h"
#include "phy/link/format.h"

#include <array>

namespace gr::softfec::link {
namespace {

constexpr size_t lags = 2 * echo_reach + 1;

// Tuned, and guarded by test_link_fading.py: the symbols over which a flat gain counts as constant,
// and those over which a tap with echoes beside it counts as a straight line.
constexpr size_t flat_span = 16;
constexpr size_t usual_segment = 116;
/// Tuned: a tap with a smaller share of the power is left to the noise, even if it can be seen.
constexpr double least_share = 0.002;

struct segments {
    explicit segments(size_t training)
        : usable(training - echo_reach - settling_symbols),
          count(std::max<size_t>((usable + usual_segment / 2) / usual_segment, 1))
    {
    }

    size_t first(size_t index) const { return settling_symbols + usable * index / count; }

    /// Derived: noise gives a lag `count` units of energy, with a deviation of the root of that.
    /// It passes this limit about once in 5000 times.
    double significant() const { return count + 4 * std::sqrt(count) + 3; }

    size_t usable;
    size_t count;
};

bool shows_echo(const sample* received, const std::vector<float>& training)
{
    const segments parts(training.size());
    const size_t end = parts.first(parts.count);
    sample_vector rest(end);
    for (size_t first = settling_symbols; first < end; first += flat_span) {
        const size_t last = std::min(first + flat_span, end);
        sample gain = 0;
        for (size_t place = first; place < last; ++place)
            gain += received[place] * training[place];
        gain /= static_cast<float>(last - first);
        for (size_t place = first; place < last; ++place)
            rest[place] = received[place] - gain * training[place];
    }
    const double left = energy_of(&rest[settling_symbols], parts.usable) / parts.count;
    const double least = least_share * energy_of(received + settling_symbols, parts.usable) *
                         parts.usable / parts.count;
    for (int lag = -echo_reach; lag <= echo_reach; ++lag) {
        double energy = 0;
        for (size_t index = 0; index < parts.count && lag != 0; ++index) {
            const float* shifted = training.data() - lag;
            float real = 0;
            float imaginary = 0;
            const size_t last = parts.first(index + 1);
#pragma omp simd reduction(+ : real, imaginary)
            for (size_t place = parts.first(index); place < last; ++place) {
                real += rest[place].real() * shifted[place];
                imaginary += rest[place].imag() * shifted[place];
            }
            energy += real * real + imaginary * imaginary;
        }
        if (energy > std::max(parts.significant() * left, least))
            return true;
    }
    return false;
}

/// From the steps between neighbours, which fading hardly changes.
double flat_noise(const sample* received, const std::vector<float>& training)
{
    double sum = 0;
    for (size_t place = settling_symbols + 1; place < training.size(); ++place)
        sum += std::norm(received[place] * training[place] -
                         received[place - 1] * training[place - 1]);
    return sum / 2 / static_cast<double>(training.size() - settling_symbols - 1);
}

/// Each lag's tap in the middle of a segment, and then its change from there to the end.
struct segment_fit {
    std::array<std::complex<double>, 2 * lags> values{};
    std::array<double, 2 * lags> variances{}; ///< for noise of variance one
    double noise = 0;
};

segment_fit fit_segment(const sample* received, const float* training, size_t first, size_t end)
{
    segment_fit fit;
    banded_solver<double> normal;
    normal.reset(2 * lags, 2 * lags - 1);
    for (size_t place = first; place < end; ++place) {
        std::array<double, 2 * lags> inputs{};
        for (size_t i = 0; i < lags; ++i) {
            inputs[i] = training[place + echo_reach - i];
            inputs[lags + i] = inputs[i] * (2.0 * (place - first) / (end - first) - 1);
        }
        for (size_t row = 0; row < inputs.size(); ++row) {
            fit.values[row] += inputs[row] * std::complex<double>(received[place]);
            for (size_t left = 0; left <= row; ++left)
                normal.at(row, left) += inputs[row] * inputs[row - left];
        }
    }
    const auto projections = fit.values;
    normal.factorise();
    normal.solve(fit.values.data());
    normal.inverse_diagonal(fit.variances.data());
    double rest = energy_of(received + first, end - first);
    for (size_t row = 0; row < projections.size(); ++row)
        rest -= std::real(std::conj(projections[row]) * fit.values[row]);
    fit.noise = std::max(rest, 0.0) / static_cast<double>(end - first - 2 * lags);
    return fit;
}

} // namespace

echo_fit fit_echoes(const sample* received, const std::vector<float>& training)
{
    const echo_fit flat{0, 1, flat_noise(received, training)};
    if (!shows_echo(received, training))
        return flat;

    const segments parts(training.size());
    std::array<double, lags> energies{};
    std::array<double, lags> powers{};
    double noise = 0;
    for (size_t index = 0; index < parts.count; ++index) {
        const segment_fit fit =
            fit_segment(received, training.data(), parts.first(index), parts.first(index + 1));
        noise += fit.noise / parts.count;
        for (size_t i = 0; i < lags; ++i) {
            energies[i] += std::norm(fit.values[i]) / fit.variances[i];
            powers[i] += std::norm(fit.values[i]) / parts.count;
        }
    }
    const double least = least_share * mean_power(received + settling_symbols, parts.usable);
    size_t first = echo_reach;
    size_t last = echo_reach;
    for (size_t i = 0; i < lags; ++i)
        if (energies[i] > parts.significant() * noise && powers[i] > least) {
            first = std::min(first, i);
            last = std::max(last, i);
        }
    return first == last ? flat
                         : echo_fit{static_cast<int>(first) - echo_reach, last + 1 - first, noise};
}

} // namespace gr::softfec::link
