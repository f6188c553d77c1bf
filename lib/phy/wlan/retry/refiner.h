// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/retry/noise_map.h"
#include "phy/wlan/retry/soft_points.h"
#include "phy/wlan/rx/field_reader.h"

namespace gr::softfec::wlan {

/// Measures the phase, the channel and the noise again with every tone of a packet as a pilot, by
/// what a decoder believes was sent: a step of expectation and maximisation.
class refiner
{
public:
    refiner(channel_smoothers& smoothers, field_demapper& demapper)
        : d_smoothers(smoothers), d_demapper(demapper)
    {
    }

    /// Both must outlast the passes, which change the reading.
    void begin(const field& data, field_reading& reading);

    /// Gives the reading better channels and soft bits.
    void refine(const float* posterior);

private:
    channel_estimate& channel_at(size_t symbol);
    void predict();
    void weigh();
    void fit_channel(size_t run, size_t antenna, size_t stream);
    void demap(bool knows_points);

    channel_smoothers& d_smoothers;
    field_demapper& d_demapper;
    const field* d_data = nullptr;
    field_reading* d_reading = nullptr;
    size_t d_tones = 0;
    size_t d_antennas = 0;
    size_t d_streams = 0;

    /// With the received tones, these are scaled so that the preamble's noise is one.
    std::vector<channel_estimate> d_trained;
    std::vector<channel_estimate> d_channels;
    float d_scale = 1;

    soft_points d_points;
    sample_vector d_expected;     ///< by symbol, antenna and tone
    std::vector<float> d_weights; ///< likewise
    noise_map d_noise;
};

} // namespace gr::softfec::wlan
