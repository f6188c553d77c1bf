// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/constituent.h"
#include "codes/turbo/lanes.h"

namespace gr::softfec::turbo {

/// BCJR: for each step, the weight of each label given all other steps.
/// `scratch` has (steps + 3) * states values.
using constituent_kernel = void (*)(const constituent& code, const pair_weights* inputs,
                                    lane_values* scratch, pair_weights* outputs);

constituent_kernel constituent_kernel_for(instruction_set set);

namespace reference {
/// A lane at a time, in logarithms and double precision.
void decode_constituent(const constituent& code, const pair_weights* inputs, lane_values* scratch,
                        pair_weights* outputs);
} // namespace reference

} // namespace gr::softfec::turbo
