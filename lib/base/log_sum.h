// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>

namespace gr::softfec {

/// The logarithm of a weight of zero. It is finite, so that the difference of two is no NaN.
constexpr double impossible = -1e30;

/// log(exp(a) + exp(b))
inline double log_sum(double a, double b)
{
    return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

} // namespace gr::softfec
