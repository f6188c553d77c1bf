// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/decode/engine.h"
#include "codes/shared/sum_product.h"

#include <gnuradio/softfec/instruction_set.h>
#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

namespace gr::softfec::ldpc {

/// The largest magnitude of a min-sum message: a sum near it still resolves a thousandth.
constexpr float min_sum_limit = 1e4;

/// One pass over all checks in floating point. Each array has a value for every lane, by column or
/// by edge. With R a check's last message to a bit and r its new one, the schedules are:
///
///     layered     in place       q = P - R    P = q + r
///     flooding    sums = channel q = P - R    sums += r
///     feedback    sums = P       q = P        sums += damping * r
struct float_pass {
    const parity_check_matrix* matrix;
    bool sum_product; ///< or else min-sum, times `factor`, less `offset`
    float factor;
    float offset;
    float damping;

    float* posteriors;
    float* sums; ///< null if in place
    float* messages;
    const float* memory; ///< by lane: 1 to subtract R, 0 for a new frame and for feedback
    float* scratch;      ///< four values for each edge of the heaviest row
};

struct float_kernel {
    size_t lanes;
    void (*update_checks)(const float_pass& pass);
    lane_set (*satisfied_among)(const parity_check_matrix& matrix, const float* posteriors,
                                lane_set candidates);
};

float_kernel float_kernel_for(instruction_set set);

namespace reference {
/// One lane, with the check rules in double precision.
float_kernel kernel_of_floats();
} // namespace reference

} // namespace gr::softfec::ldpc
