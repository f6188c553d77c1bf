// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/float_pass.h"

#include "codes/ldpc/decode/syndrome.h"

#include <algorithm>
#include <cmath>

namespace gr::softfec::ldpc::reference {
namespace {

void min_sum(const float_pass& pass, const float* inputs, size_t weight, float* outputs)
{
    for (size_t e = 0; e < weight; ++e) {
        float least = min_sum_limit;
        bool odd = false;
        for (size_t other = 0; other < weight; ++other) {
            least = other == e ? least : std::min(least, std::abs(inputs[other]));
            odd ^= other != e && std::signbit(inputs[other]);
        }
        const float magnitude = std::max(least * pass.factor - pass.offset, 0.0F);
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
        if (pass.sum_product)
            reference_sum_product(inputs, weight, inputs + weight, messages);
        else
            min_sum(pass, inputs, weight, messages);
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
