// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/tone_plan.h"

namespace gr::softfec::wlan {

/// The symbols of a field, each by antenna and tone.
struct symbol_rows {
    const tone_plan* tones;
    size_t symbols;
    size_t antennas;
    sample* received;
    const sample* expected;
    const float* weights; ///< the reciprocal of the noise
};

/// Takes out of each received symbol the phase and the delay by which it differs from what is
/// expected; and then the wandering of the phase within it, which leaks each tone into its
/// neighbours.
void remove_phase_noise(const symbol_rows& rows);

} // namespace gr::softfec::wlan
