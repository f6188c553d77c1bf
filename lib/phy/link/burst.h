// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <gnuradio/softfec/link/receiver.h>

namespace gr::softfec::link {

enum class demapping_need {
    bits,
    symbols, ///< the likelihoods of whole points, for a code over as large a field
    none,    ///< the MSDD receiver takes the symbols themselves
};

/// A burst on its way from the synchroniser, through the demapper, to the decoder.
struct burst {
    reception measured;
    unsigned version = 1;
    uint16_t code_number = 0;
    modulation scheme = modulation::qpsk;
    size_t payload_bytes = 0;
    demapping_need need = demapping_need::bits;
    float noise_variance = 1;

    sample_vector symbols; ///< those that carry data
    /// In fading, each symbol's precision beside that of `noise_variance`; otherwise empty.
    std::vector<float> weights;
    sample_vector by_place;         ///< as received, for further passes; it does not travel in PDUs
    double turn = 0;                ///< what was taken out of those, in radians a symbol
    std::vector<float> soft_values; ///< from the demapper
};

} // namespace gr::softfec::link
