// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/log_sum.h"
#include "codes/turbo/lanes.h"

#include <cmath>
#include <vector>

// The scalar references keep the logarithms of weights.

namespace gr::softfec::turbo::reference {

using logs = std::vector<double>;

inline void accumulate(double& sum, double term)
{
    sum = log_sum(sum, term);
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
