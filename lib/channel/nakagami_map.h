// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <vector>

namespace gr::softfec {

/// Takes the power of a Rayleigh gain to the power at the same quantile of Nakagami-m. The inverse
/// of the gamma distribution is slow, so it is tabulated on logarithmic axes.
class nakagami_map
{
public:
    explicit nakagami_map(double m);

    float operator()(float rayleigh_power) const;

private:
    std::vector<float> d_log_powers;
};

} // namespace gr::softfec
