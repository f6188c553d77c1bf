// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/nakagami_map.h"

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cmath>

namespace gr::softfec {
namespace {

constexpr float first_log = -28;
constexpr float steps_per_log = 32;
constexpr size_t steps = 1024; // up to a Rayleigh power of e^4, which has a probability of 1e-24

} // namespace

nakagami_map::nakagami_map(double m)
{
    using fast = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    for (size_t step = 0; step <= steps; ++step) {
        const double power = std::exp(first_log + static_cast<double>(step) / steps_per_log);
        // Each tail keeps its precision only in its own terms.
        const double quantile = power < 1 ? boost::math::gamma_p_inv(m, -std::expm1(-power), fast())
                                          : boost::math::gamma_q_inv(m, std::exp(-power), fast());
        d_log_powers.push_back(static_cast<float>(std::log(quantile / m)));
    }
}

float nakagami_map::operator()(float rayleigh_power) const
{
    const float place =
        std::clamp((std::log(rayleigh_power) - first_log) * steps_per_log, 0.0F, steps - 0.001F);
    const auto step = static_cast<size_t>(place);
    const float rise = d_log_powers[step + 1] - d_log_powers[step];
    return std::exp(d_log_powers[step] + rise * (place - static_cast<float>(step)));
}

} // namespace gr::softfec
