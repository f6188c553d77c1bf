// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/tone_plan.h"

namespace gr::softfec::wlan {

/// The channel on the tones that are being read.
struct channel_estimate {
    const tone_plan* tones = nullptr;
    size_t antennas = 1;
    size_t streams = 1;         ///< space-time streams
    sample_vector gains;        ///< by antenna, stream and tone
    std::vector<float> weights; ///< by antenna and tone: `noise` over the noise there
    bool is_weighted = false;   ///< or else all weights are one
    double noise = 0;           ///< on a tone
    double snr = 0;             ///< on a tone, in the legacy preamble, with all antennas

    void reshape(const tone_plan& plan, size_t space_time_streams)
    {
        tones = &plan;
        streams = space_time_streams;
        gains.resize(antennas * streams * plan.size());
        weights.resize(antennas * plan.size());
    }

    sample* gains_of(size_t antenna, size_t stream = 0)
    {
        return &gains[(antenna * streams + stream) * tones->size()];
    }
    const sample* gains_of(size_t antenna, size_t stream = 0) const
    {
        return &gains[(antenna * streams + stream) * tones->size()];
    }
    float* weights_of(size_t antenna) { return &weights[antenna * tones->size()]; }
    const float* weights_of(size_t antenna) const { return &weights[antenna * tones->size()]; }
};

} // namespace gr::softfec::wlan
