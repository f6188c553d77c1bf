// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>

namespace gr::softfec {

/// The largest magnitude of a message: exp(-40) squared is still a normal float. A much lower
/// limit causes error floors.
constexpr float sum_product_limit = 40;

/// The scalar reference of a check node, in double precision. `terms` is scratch, one for each
/// edge.
inline void reference_sum_product(const float* inputs, size_t weight, float* terms, float* outputs)
{
    // -ln tanh(x / 2) is its own inverse, and turns the product of tanh into a sum.
    const auto phi = [](double magnitude) { return std::log1p(2 / std::expm1(magnitude)); };
    for (size_t e = 0; e < weight; ++e)
        terms[e] = static_cast<float>(phi(std::min(std::abs(inputs[e]), sum_product_limit)));
    for (size_t e = 0; e < weight; ++e) {
        double sum = phi(sum_product_limit);
        bool odd = false;
        for (size_t other = 0; other < weight; ++other) {
            sum += other == e ? 0 : terms[other];
            odd ^= other != e && std::signbit(inputs[other]);
        }
        outputs[e] = static_cast<float>(odd ? -phi(sum) : phi(sum));
    }
}

} // namespace gr::softfec
