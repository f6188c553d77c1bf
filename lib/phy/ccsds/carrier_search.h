// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/phase_track.h"
#include "dsp/spectrum.h"

// A power of a PSK signal has a tone at that multiple of its carrier. These find the tone's
// frequency and drift in a window, which has a value for each symbol.

namespace gr::softfec::ccsds {

/// A window is so many segments, over each of which the tone hardly moves.
constexpr size_t tone_segments = 20;

/// Anywhere. `segment` has twice the size of one.
chirp find_tone(const sample_vector& window, spectrum& segment);

/// Within so many cycles over the window, in frequency and in drift.
chirp refine_tone(const sample_vector& window, const chirp& guess, int reach);

} // namespace gr::softfec::ccsds
