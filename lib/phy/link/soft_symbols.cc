// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/soft_symbols.h"

#include "modem/pam.h"

#include <array>

namespace gr::softfec::link {

soft_mapper::soft_mapper(modulation scheme)
    : d_axes(scheme == modulation::bpsk ? 1 : 2), d_axis_bits(bits_per_axis(scheme))
{
    for (size_t index = 0; index < size_t{1} << d_axis_bits; ++index)
        d_levels.push_back(static_cast<float>(pam_level(index, d_axis_bits) * level_unit(scheme)));
    for (const float real : d_levels)
        for (const float imaginary : d_axes == 2 ? d_levels : std::vector<float>{0})
            d_points.emplace_back(real, imaginary);
}

soft_symbol soft_mapper::believed(const float* soft_bits, sample observed, float precision) const
{
    constexpr float negligible = -20; // nats below the likeliest level
    std::array<float, 2> means{};
    float variance = 0;
    for (size_t axis = 0; axis < d_axes; ++axis) {
        const float seen = axis == 0 ? observed.real() : observed.imag();
        std::array<float, 64> scores;
        float best = -INFINITY;
        for (size_t index = 0; index < d_levels.size(); ++index) {
            float score = precision * d_levels[index] * (2 * seen - d_levels[index]);
            for (size_t bit = 0; soft_bits && bit < d_axis_bits; ++bit)
                if (pam_bit(index, bit, d_axis_bits) != 0)
                    score += soft_bits[axis * d_axis_bits + bit];
            scores[index] = score;
            best = std::max(best, score);
        }
        std::array<float, 3> moments{};
        for (size_t index = 0; index < d_levels.size(); ++index) {
            const float below = scores[index] - best;
            const float weight = below >= 0 ? 1 : below > negligible ? std::exp(below) : 0;
            moments[0] += weight;
            moments[1] += weight * d_levels[index];
            moments[2] += weight * d_levels[index] * d_levels[index];
        }
        if (moments[0] == 0) // the observation was not finite
            return {};
        means[axis] = moments[1] / moments[0];
        variance += std::max(moments[2] / moments[0] - means[axis] * means[axis], 0.0F);
    }
    return {{means[0], means[1]}, variance};
}

} // namespace gr::softfec::link
