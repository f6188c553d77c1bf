// SPDX-License-Identifier: GPL-3.0-or-later
#include "ldpc/float_pass.h"

#include "ldpc/syndrome.h"

#include <algorithm>
#include <cmath>

namespace gr::softfec::ldpc::reference {
namespace {

/// -ln tanh(x / 2), which is its own inverse and turns the product of tanh into a sum.
double phi(double magnitude)
{
    return std::log1p(2 / std::expm1(magnitude));
}

void check_node(const float_pass& pass, const float* inputs, size_t weight, float* terms,
                float* outputs)
{
    for (size_t e = 0; e < weight && pass.sum_product; ++e)
        terms[e] = static_cast<float>(phi(std::min(std::abs(inputs[e]), sum_product_limit)));
    for (size_t e = 0; e < weight; ++e) {
        double sum = phi(sum_product_limit);
        float least = min_sum_limit;
        bool odd = false;
        for (size_t other = 0; other < weight; ++other) {
            if (other == e)
                continue;
            sum += pass.sum_product ? terms[other] : 0;
            least = std::min(least, std::abs(inputs[other]));
            odd ^= std::signbit(inputs[other]);
        }
        const float magnitude = pass.sum_product
                                    ? static_cast<float>(phi(sum))
                                    : std::max(least * pass.factor - pass.offset, 0.0F);
        outputs[e] = odd ? -magnitude : magnitude;
    }
}

void update_checks(const float_pass& pass)
{
    float* messages = pass.messages;
    float* inputs = pass.scratch;
    for (size_t row = 0; row < pass.matrix->rows(); ++row) {
        const uint32_t* columns = pass.matrix->row(row).begin();
        const size_t weight = pass.matrix->row(row).size();
        for (size_t e = 0; e < weight; ++e)
            inputs[e] = pass.posteriors[columns[e]] - messages[e] * pass.memory[0];
        check_node(pass, inputs, weight, inputs + weight, messages);
        for (size_t e = 0; e < weight; ++e) {
            if (pass.sums)
                pass.sums[columns[e]] += pass.damping * messages[e];
            else
                pass.posteriors[columns[e]] = inputs[e] + messages[e];
        }
        messages += weight;
    }
}

lane_set satisfied_among(const parity_check_matrix& matrix, const float* posteriors,
                         lane_set candidates)
{
    return checks_hold(matrix, posteriors) ? candidates : 0;
}

} // namespace

float_kernel kernel_of_floats()
{
    return {1, update_checks, satisfied_among};
}

} // namespace gr::softfec::ldpc::reference
