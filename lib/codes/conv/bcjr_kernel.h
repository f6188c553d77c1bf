// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/trellis.h"

#include <gnuradio/softfec/instruction_set.h>

namespace gr::softfec::conv {

/// The log-probability of each state, relative to that of state 0.
using state_metrics = std::array<float, states>;

/// A stretch of the trellis. `pairs` has half of each step's two soft bits.
struct trellis_stretch {
    const branch_signs<float>* signs;
    const float* pairs;
    size_t steps;
    const float* priors; ///< a soft bit for each step's input
};

struct bcjr_kernel {
    /// From alphas[0], fills alphas[1] to alphas[steps].
    void (*forward)(const trellis_stretch& stretch, state_metrics* alphas);

    /// Takes `beta` from the end of the stretch to its start, and writes a soft bit for each step's
    /// input and, unless `code_bits` is null, two for its outputs.
    void (*backward)(const trellis_stretch& stretch, const state_metrics* alphas,
                     state_metrics& beta, float* inputs, float* code_bits);
};

/// `exact` is log-MAP; otherwise max-log.
bcjr_kernel bcjr_kernel_for(bool exact, instruction_set set);

namespace reference {
bcjr_kernel kernel_of_bcjr(bool exact);
}

} // namespace gr::softfec::conv
