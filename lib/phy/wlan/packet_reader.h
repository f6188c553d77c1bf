// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/channel_smoother.h"
#include "phy/wlan/pilot_tracker.h"
#include "phy/wlan/synchroniser.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <map>

namespace gr::softfec::wlan {

/// Walks through the symbols of a packet, and turns fields into soft bits. The legacy part is read
/// in the strongest subchannel, and the rest over the packet's whole width.
class packet_reader
{
public:
    packet_reader(sample_history& history, fourier_transform& transform, int width,
                  instruction_set simd);

    /// Measures the channel and the noise on the legacy long training field, and stops after it.
    void begin(const synchronisation& sync);

    /// Measures the four further tones of HE-SIG-A on the two symbols before it.
    void train_he_signal();

    /// Measures the channel again on the long training symbol of a later format. It may look at the
    /// data.
    void train(const packet_mode& mode, const field& data);

    /// The soft bits of a field, valid until the next call.
    const float* read(const field& description);

    /// As `read`, but stays where it is.
    const float* peek(const field& description);

    void skip(size_t ticks) { d_time += static_cast<int64_t>(ticks); }

    /// The sample so many ticks after the start of the next symbol.
    int64_t position(int64_t ticks = 0) const { return d_sync.start + (d_time + ticks) * d_width; }

    /// Fills in what has been measured.
    void describe(frame& result) const;

private:
    void tune_to(int packet_width);
    /// The tones of the symbol in the window that opens at `time`.
    void transform_window(const tone_plan& tones, int64_t time, sample* by_tone);
    channel_smoother& smoother_for(const tone_plan& tones);
    void remove_training(const tone_plan& tones, const field& data);
    sample_vector channel_at_pilots(const field& data);
    float harmful_clock_error(const field& data);
    int track_symbol(const field& description, size_t symbol);
    void read_symbol(const field& description, size_t symbol, const qam_demapper& demapper,
                     float* out);

    sample_history& d_history;
    fourier_transform& d_transform;
    int d_width;
    sample_kernels d_kernels;
    std::map<modulation, qam_demapper> d_demappers;
    std::map<const tone_plan*, channel_smoother> d_smoothers;

    synchronisation d_sync{};
    int64_t d_time = 0; ///< in ticks from the packet's start
    int d_window_offset = 0;
    double d_centre = 0; ///< of the tones in use; like the offset, in radians a sample
    double d_offset = 0;
    float d_clock_error = 0; ///< zero unless it is worth undoing
    pilot_tracker d_tracker;
    double d_noise = 0; ///< on a tone
    double d_snr = 0;   ///< on a tone, in the legacy preamble
    const tone_plan* d_tones = nullptr;

    sample_vector d_derotation; ///< as long as the longest window since tune_to
    sample_vector d_channel;
    sample_vector d_received;
    sample_vector d_drift;
    sample_vector d_data;
    sample_vector d_data_gains;
    std::vector<float> d_soft_bits;
};

} // namespace gr::softfec::wlan
