// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>
#include <gnuradio/softfec/ldpc/code.h>

namespace gr::softfec::ldpc {

enum class decoding_rule {
    automatic, ///< min-sum with an offset that follows the gap between the two least magnitudes
    min_sum,
    nms, ///< min-sum times `normalisation`
    oms, ///< min-sum less `offset`
};

/// What the lanes of a vector hold. Both shapes give the same result.
enum class kernel_shape {
    automatic,      ///< the faster for the code and the number of frames
    one_codeword,   ///< the rows of a circulant
    many_codewords, ///< a frame each
};

struct decoder_settings {
    decoding_rule rule = decoding_rule::automatic;
    int max_iterations = 20;
    float normalisation = 0.75F;
    float offset = 0.5F; ///< in units of a true log-likelihood ratio
    kernel_shape kernel = kernel_shape::automatic;
    instruction_set simd = instruction_set::automatic;
};

/// A layered 8-bit decoder that stops when the checks hold. Every rule but oms scales each frame
/// itself, so its soft bits may have any scale.
SOFTFEC_API std::unique_ptr<decoder> make_decoder(const code& code,
                                                  const decoder_settings& settings = {});

SOFTFEC_API decoding_rule parse_decoding_rule(const std::string& name);
SOFTFEC_API kernel_shape parse_kernel_shape(const std::string& name);

} // namespace gr::softfec::ldpc
