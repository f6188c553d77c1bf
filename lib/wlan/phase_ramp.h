// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/tone_plan.h"

#include <algorithm>

namespace gr::softfec::wlan {

using softfec::phase_ramp;

/// By tone: exp(j (phase + subcarrier * slope)).
inline void phase_ramp(const tone_plan& tones, float phase, float slope, sample* out)
{
    const size_t half = tones.size() / 2;
    phase_ramp(half, phase + static_cast<float>(tones.subcarriers[0]) * slope, slope, out);
    const sample jump = std::polar(
        1.0F, static_cast<float>(tones.subcarriers[half] - tones.subcarriers[0]) * slope);
    std::transform(out, out + half, out + half, [jump](sample value) { return value * jump; });
}

} // namespace gr::softfec::wlan
