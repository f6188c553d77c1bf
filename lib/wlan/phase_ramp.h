// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/tone_plan.h"

#include <algorithm>

namespace gr::softfec::wlan {

/// out[i] = exp(j (phase + i * slope)), by doubling the part that is known.
inline void phase_ramp(size_t count, float phase, float slope, sample* out)
{
    out[0] = std::polar(1.0F, phase);
    sample turn = std::polar(1.0F, slope);
    for (size_t known = 1; known < count; known *= 2, turn *= turn)
        std::transform(out, out + std::min(known, count - known), out + known,
                       [turn](sample value) { return value * turn; });
}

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
