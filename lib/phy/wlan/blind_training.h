// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/tone_plan.h"

// Measuring the channel on a training symbol whose signs are not known. The channel changes little
// from tone to tone, so a jump is a change of sign. That leaves the sign of the whole, and of any
// part beyond a deep fade, which the pilots of the data then settle.

namespace gr::softfec::wlan {

/// Flips tones so that they run smoothly. `slope` is the turn from tone to tone that is expected.
void remove_signs(const tone_plan& tones, float slope, sample_vector& channel);

/// `pilots` has, for each pilot of the data's tones, the channel as measured there.
void settle_signs(const tone_plan& data_tones, const sample_vector& pilots, const tone_plan& tones,
                  sample_vector& channel);

} // namespace gr::softfec::wlan
