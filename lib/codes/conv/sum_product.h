// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/any_length_decoder.h"
#include "codes/conv/check_kernel.h"

#include <optional>

namespace gr::softfec::conv {

struct timed_check {
    polynomial_pair polynomials;
    std::optional<size_t> phase{}; ///< of the puncturing period; empty for every step
};

/// Checks that are updated together, as by flooding.
struct check_layer {
    std::vector<timed_check> checks;
    check_rule rule{};
};

/// One graph. An iteration updates its layers in turn.
struct decoding_stage {
    std::vector<check_layer> layers;
    std::optional<int> iterations{}; ///< empty for all that are left
    /// Start from the channel values, and not from the last stage's posteriors.
    bool restarts = false;
    /// A layer sees only what the other layers say, as one decoder of a turbo pair does.
    bool exchanges_extrinsics = false;
};

struct decoding_plan {
    std::vector<decoding_stage> stages;
    /// If set, each frame is scaled so that its lower quartile has this magnitude.
    std::optional<float> quartile{};
    /// A failure returns the iteration with the fewest failed checks, and not the last.
    bool keeps_best = false;
};

decoding_plan plan_for(const general_code& code, const decoder_settings& settings);

std::unique_ptr<any_length_decoder> make_sum_product(const general_code& code,
                                                     const decoding_plan& plan, int max_iterations,
                                                     instruction_set set);

} // namespace gr::softfec::conv
