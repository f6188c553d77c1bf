// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/gain_smoother.h"

#include "base/arithmetic.h"

#include <array>
#include <cmath>
#include <numeric>

namespace gr::softfec {
namespace {

constexpr size_t bins = 512;

/// Derived: the main lobe of Hann's window falls to a quarter of its power at one bin, so no
/// narrower band can be told.
constexpr double least_spread_in_bins = 1;
constexpr double most_spread = 0.45;
constexpr double spread_step = 1.15;

// Tuned on the link in Rayleigh fading, and guarded by test_link_fading.py: the order of the model,
// and the white share of the gain's power, which keeps it well conditioned.
constexpr size_t order = 6;
constexpr double white_share = 1e-6;

/// The filters that whiten the gain from so many values before it, with an error of variance one.
using whitening_filters = std::array<std::array<double, order + 1>, order + 1>;

/// Levinson's recursion.
whitening_filters filters_for(double spread, double power)
{
    std::array<double, order + 1> correlation{1 + white_share};
    for (size_t lag = 1; lag <= order; ++lag)
        correlation[lag] = std::sin(2 * pi * spread * lag) / (2 * pi * spread * lag);
    whitening_filters filters{};
    std::array<double, order + 1> taps{1};
    double error = correlation[0];
    for (size_t used = 0; used <= order; ++used) {
        if (used > 0) {
            double sum = 0;
            for (size_t i = 0; i < used; ++i)
                sum += taps[i] * correlation[used - i];
            const double reflection = -sum / error;
            const auto before = taps;
            for (size_t i = 1; i <= used; ++i)
                taps[i] += reflection * before[used - i];
            error *= 1 - reflection * reflection;
        }
        for (size_t i = 0; i <= used; ++i)
            filters[used][i] = taps[i] / std::sqrt(error * power);
    }
    return filters;
}

} // namespace

doppler_estimator::doppler_estimator() : d_spectrum(bins), d_powers(bins) {}

void doppler_estimator::add(const sample* gains, size_t count)
{
    const size_t length = std::min(count, bins);
    if (d_window.size() != length) {
        d_window.resize(length);
        for (size_t i = 0; i < length; ++i)
            d_window[i] = static_cast<float>(std::pow(std::sin(pi * (i + 0.5) / length), 2));
    }
    d_tapered.resize(length);
    for (size_t first = 0; length > 0 && first + length <= count; first += (length + 1) / 2) {
        for (size_t i = 0; i < length; ++i)
            d_tapered[i] = gains[first + i] * d_window[i];
        const sample* lines = d_spectrum.of(d_tapered.data(), length);
        for (size_t bin = 0; bin < bins; ++bin)
            d_powers[bin] += std::norm(lines[bin]);
    }
}

doppler_band doppler_estimator::take()
{
    // Twice round, so that a band may wrap.
    std::array<double, 2 * bins + 1> below{};
    for (size_t i = 0; i < 2 * bins; ++i)
        below[i + 1] = below[i] + d_powers[i % bins];
    std::fill(d_powers.begin(), d_powers.end(), 0);

    doppler_band best{0, most_spread};
    double least_cost = INFINITY;
    const double narrowest = least_spread_in_bins / std::max<double>(d_window.size(), 1);
    for (int step = 0; narrowest * std::pow(spread_step, step) < most_spread; ++step) {
        const double spread = narrowest * std::pow(spread_step, step);
        const auto width = static_cast<size_t>(2 * spread * bins) + 1;
        size_t first = 0;
        double inside = 0;
        for (size_t bin = 0; bin < bins; ++bin)
            if (const double sum = below[bin + width] - below[bin]; sum > inside) {
                inside = sum;
                first = bin;
            }
        const double outside = std::max(below[bins] - inside, 1e-9 * inside);
        const double cost =
            width * std::log(inside / width) + (bins - width) * std::log(outside / (bins - width));
        if (cost < least_cost) {
            least_cost = cost;
            best = {std::remainder((first + (width - 1) / 2.0) / bins, 1), spread};
        }
    }
    return best;
}

void gain_smoother::smooth(double spread, double power, std::vector<std::complex<double>>& sums,
                           std::vector<double>& precisions)
{
    const whitening_filters filters = filters_for(std::min(spread, most_spread), power);
    const size_t size = sums.size();
    const auto entry = [&](size_t row, size_t left) {
        double sum = 0;
        for (size_t later = row; later < size && later - row + left <= order; ++later) {
            const auto& taps = filters[std::min(later, order)];
            sum += taps[later - row] * taps[later - row + left];
        }
        return sum;
    };
    d_solver.reset(size, order);
    for (size_t row = 0; row < size; ++row)
        if (row > order && row + order < size) // as the row before
            std::copy_n(&d_solver.at(row - 1, 0), order + 1, &d_solver.at(row, 0));
        else
            for (size_t left = 0; left <= std::min(row, order); ++left)
                d_solver.at(row, left) = entry(row, left);
    for (size_t row = 0; row < size; ++row)
        d_solver.at(row, 0) += precisions[row];
    d_solver.factorise();
    d_solver.solve(sums.data());
    d_solver.inverse_diagonal(precisions.data());
}

} // namespace gr::softfec
