// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

namespace gr::softfec {

struct window_levels {
    float gain; ///< zero for silence
    bool is_real;
};

/// Removes the mean, and scales to unit power. Samples that are zero count as missing, and stay so.
window_levels normalise(const sample* in, size_t count, sample* out);

} // namespace gr::softfec
