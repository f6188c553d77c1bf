// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/channel_smoother.h"
#include "wlan/pilot_tracker.h"
#include "wlan/synchroniser.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <map>

namespace gr::softfec::wlan {

/// Walks through the symbols of a packet, and turns fields into soft bits.
class packet_reader
{
public:
    packet_reader(sample_history& history, fourier_transform& transform, instruction_set simd);

    /// Measures the channel and the noise on the legacy long training field, and stops after it.
    void begin(const synchronisation& sync);

    /// Measures the channel again on one training symbol, for data with the given guard interval.
    void train(const tone_plan& tones, int data_guard);

    /// The soft bits of a field, valid until the next call.
    const float* read(const field& description);

    /// As `read`, but stays where it is.
    const float* peek(const field& description);

    void skip(size_t samples) { d_position += static_cast<int64_t>(samples); }

    /// The first sample of the next symbol.
    int64_t position() const { return d_position; }

    /// Fills in what has been measured.
    void describe(frame& result) const;

private:
    /// The tones of the symbol in the window that opens at `time`.
    void transform_window(const tone_plan& tones, int64_t time, sample* by_tone);
    void adopt_channel(const tone_plan& tones, double estimate_noise);
    void read_symbol(const field& description, size_t symbol, const qam_demapper& demapper,
                     float* out);

    sample_history& d_history;
    fourier_transform& d_transform;
    std::map<modulation, qam_demapper> d_demappers;
    std::map<const tone_plan*, channel_smoother> d_smoothers;

    synchronisation d_sync{};
    int64_t d_position = 0;
    int d_window_offset = 0;
    pilot_tracker d_tracker;
    double d_noise = 0; ///< on a tone

    double d_snr = 0; ///< on a tone, in the legacy preamble
    const tone_plan* d_tones = nullptr;

    sample_vector d_derotation;
    sample_vector d_channel;
    sample_vector d_received;
    sample_vector d_drift;
    sample_vector d_data;
    sample_vector d_data_gains;
    std::vector<float> d_soft_bits;
};

} // namespace gr::softfec::wlan
