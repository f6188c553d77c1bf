// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/phase_likelihood.h"

#include "base/arithmetic.h"

#include <cmath>

// A symbol's likelihood is a sum of Gaussians over the constellation. For each radius, its
// logarithm is expanded in cosines of the angle by numerical integration. A frame then takes only
// powers of each symbol's direction, weighted from that table: the M-th power estimator with the
// nonlinearity that is best at this SNR.
//
// Guards: dvbs2_carrier.* and test_no_modcod_loses_a_packet_near_its_threshold.

namespace gr::softfec::dvbs2 {
namespace {

/// Tuned: the weights are for an SNR of 1 dB above the mode's threshold.
constexpr double design_margin = 1.25;

} // namespace

phase_likelihood::phase_likelihood(const mode& frame)
{
    const constellation points = points_of(frame);
    const double noise = 1 / (1 + design_margin * ideal_snr(frame));
    const double amplitude = std::sqrt(1 - noise);
    d_known_weight = static_cast<float>(2 * amplitude / noise);
    // The points on each ring of QPSK, 8PSK, 16APSK and 32APSK (EN 302 307-1, 5.4).
    const std::vector<std::vector<int>> orders{{4}, {8}, {4, 12}, {4, 12, 16}};
    for (const int order : orders[frame_layout(frame).bits_per_symbol - 2])
        d_weights.emplace_back(order, std::array<float, radii>{});

    // Every constellation is its own mirror image, and repeats in each quadrant.
    constexpr size_t angles = 16;
    for (size_t radius = 0; radius < radii; ++radius)
        for (size_t step = 0; step < angles; ++step) {
            const double angle = pi / 4 * (step + 0.5) / angles;
            const auto symbol = std::polar((radius + 0.5) / radii_per_unit, angle);
            double likelihood = 1e-300;
            for (const std::complex<double> point : points)
                likelihood += std::exp(-std::norm(symbol - amplitude * point) / noise);
            for (auto& [order, weights] : d_weights)
                weights[radius] += 2 * std::log(likelihood) * std::cos(order * angle) / angles;
        }
}

std::vector<harmonic> phase_likelihood::of(const sample_vector& symbols,
                                           const std::vector<bool>& is_known) const
{
    const size_t count = symbols.size();
    sample_vector fourth(count);
    std::vector<uint8_t> radius(count);
    for (size_t i = 0; i < count; ++i) {
        const float power = std::norm(symbols[i]) + 1e-12F;
        const sample second = symbols[i] * symbols[i] * (1 / power);
        fourth[i] = second * second;
        radius[i] = static_cast<uint8_t>(std::min(std::sqrt(power) * radii_per_unit, radii - 1.0F));
    }

    std::vector<harmonic> found{{1, sample_vector(is_known.size())}};
    for (size_t interval = 0; interval < is_known.size(); ++interval)
        if (is_known[interval])
            found[0].intervals[interval] =
                mean_of(&symbols[interval * interval_symbols], interval_symbols) *
                (interval_symbols * d_known_weight);
    sample_vector raised = fourth;
    int reached = 4;
    for (const auto& [order, weights] : d_weights) {
        for (; reached < order; reached += 4)
            for (size_t i = 0; i < count; ++i)
                raised[i] *= fourth[i];
        sample_vector intervals(is_known.size());
        for (size_t interval = 0; interval < intervals.size(); ++interval) {
            sample sum = 0;
            for (size_t i = interval * interval_symbols; i < (interval + 1) * interval_symbols; ++i)
                sum += raised[i] * weights[radius[i]];
            intervals[interval] = is_known[interval] ? 0 : sum;
        }
        found.push_back({order, std::move(intervals)});
    }
    return found;
}

} // namespace gr::softfec::dvbs2
