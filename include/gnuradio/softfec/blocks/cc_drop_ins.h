// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fec/cc_common.h>
#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/softfec/api.h>
#include <gnuradio/softfec/blocks/fecapi.h>

#include <vector>

// Replacements for gr-fec's convolutional objects, with the same arguments and the same bits on the
// air. The constraint length k is 3 to 9, and `rate`, the number of polynomials, 2 to 6.

namespace gr::softfec {

/// As gr::fec::code::cc_encoder.
struct SOFTFEC_API cc_encoder {
    static fec::generic_encoder::sptr make(int frame_size, int k, int rate,
                                           const std::vector<int>& polys, int start_state = 0,
                                           cc_mode_t mode = CC_STREAMING, bool padded = false,
                                           fecapi_host host = fecapi_host::automatic);
};

/// As gr::fec::code::cc_decoder, on the vector Viterbi decoder.
struct SOFTFEC_API cc_decoder {
    /// With an end_state of -1, a tail may lead anywhere.
    static fec::generic_decoder::sptr make(int frame_size, int k, int rate,
                                           const std::vector<int>& polys, int start_state = 0,
                                           int end_state = -1, cc_mode_t mode = CC_STREAMING,
                                           bool padded = false,
                                           fecapi_host host = fecapi_host::automatic);
};

} // namespace gr::softfec
