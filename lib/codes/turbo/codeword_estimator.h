// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/parallel_code.h"

namespace gr::softfec::turbo {

/// The posteriors of all the bits that a turbo code sends.
///
/// The decoder's kernels find only those of the message. One more BCJR pass over each constituent
/// code, with the inputs that it had last, gives those of its parities and its tail.
class codeword_estimator
{
public:
    explicit codeword_estimator(parallel_code code);

    /// `soft_bits` has the n log-likelihood ratios of the channel, and gets the posteriors.
    /// `inputs` has for each constituent code what is known of its input at each step before the
    /// tail, from the channel and from the other code.
    void estimate(const std::array<std::vector<float>, 2>& inputs, float* soft_bits);

private:
    static constexpr size_t most_outputs = 4;
    using step_values = std::array<float, most_outputs>;
    using label_weights = std::array<double, size_t{1} << most_outputs>;

    static label_weights weights_of(const step_values& soft_bits);
    void run(size_t encoder);

    parallel_code d_code;
    std::array<std::vector<step_values>, 2> d_steps;
    std::vector<double> d_forward;
};

} // namespace gr::softfec::turbo
