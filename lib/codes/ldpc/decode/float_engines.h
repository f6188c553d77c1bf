// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/decode/engine.h"

#include <gnuradio/softfec/ldpc/decoder.h>

namespace gr::softfec::ldpc {

using float_engine = std::unique_ptr<engine<float>>;

/// Sum-product, the min-sum rules and posterior feedback, with a frame in each lane.
float_engine make_message_passing(const parity_check_matrix& matrix,
                                  const decoder_settings& settings);

float_engine make_bit_flipping(const parity_check_matrix& matrix, const decoder_settings& settings);

} // namespace gr::softfec::ldpc
