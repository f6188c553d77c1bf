// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/field.h"

namespace gr::softfec::wlan {

/// The mutual information between a bit and its soft bit, to 0.03 bit, if these are true LLRs.
double information_in(const float* soft_bits, size_t count);

/// What the transmitter is believed to have sent, by symbol, space-time stream and tone.
struct soft_points {
    sample_vector means;
    std::vector<float> variances;

    /// From the field's soft bits, in their order on the air.
    void set(const field& data, const float* soft_bits);
};

} // namespace gr::softfec::wlan
