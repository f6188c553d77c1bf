// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/phase_track.h"
#include "dsp/spectrum.h"

// The M-th power of M-PSK has a tone at M times its carrier. These find that tone's frequency and
// drift in a window, which has a value for each symbol.

namespace gr::softfec::ccsds {

/// Tuned: a window is so many segments, over each of which the tone hardly moves.
constexpr size_t tone_segments = 20;

/// Searches all frequencies. The transform has twice the length of a segment.
chirp find_tone(const sample_vector& window, spectrum& segment);

/// Searches within `reach` cycles over the window of the guess, in frequency and in drift.
chirp refine_tone(const sample_vector& window, const chirp& guess, int reach);

} // namespace gr::softfec::ccsds
