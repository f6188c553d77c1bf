// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "turbo/lanes.h"

#include <cmath>
#include <vector>

// The scalar references keep the logarithms of weights.

namespace gr::softfec::turbo::reference {

using logs = std::vector<double>;

constexpr double impossible = -1e30;

inline void accumulate(double& sum, double term)
{
    sum = std::max(sum, term) + std::log1p(std::exp(-std::abs(sum - term)));
}

inline logs normalised(logs values, double floor)
{
    double total = impossible;
    for (const double value : values)
        accumulate(total, value);
    for (double& value : values)
        value = std::log(std::exp(value - total) + floor);
    return values;
}

inline void store(const logs& values, double floor, size_t lane, pair_weights& out)
{
    const logs scaled = normalised(values, floor);
    for (size_t label = 0; label < out.size(); ++label)
        out[label][lane] = static_cast<float>(std::exp(scaled[label]));
}

} // namespace gr::softfec::turbo::reference
