// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/drift_filter.h"
#include "phy/wlan/format/field.h"
#include "phy/wlan/rx/channel_estimate.h"

#include <gnuradio/softfec/wlan/receiver.h>

namespace gr::softfec::wlan {

/// Follows the carrier phase and the sampling delay since the channel was measured.
class pilot_tracker
{
public:
    pilot_tracker() = default;
    /// Times are the ticks at the middle of a window; `time` is that of the measurement; `snr` is
    /// that of a tone.
    pilot_tracker(int64_t time, double snr);

    void advance_to(int64_t time);
    /// The channel has been measured again, at the present time, and frequency() has been dealt
    /// with.
    void rebase();

    /// Learns from the pilots of a symbol whose window was opened window_slip() late. A pilot that
    /// strays much further than the others counts less.
    void observe(const field& description, size_t symbol, const sample* received,
                 const channel_estimate& channel, int slip);

    /// Whole ticks by which to delay the FFT window.
    int window_slip() const;
    float phase() const { return static_cast<float>(d_phase.value()); }
    /// The phase step from tone to tone, in a window that was opened `slip` late.
    float slope(const tone_plan& tones, int slip) const;
    /// Radians a tick that the preamble's estimate missed.
    double frequency() const { return d_phase.rate(); }

    double clock_error() const { return d_delay.rate(); }

    static constexpr int max_slip = 16;

private:
    static constexpr size_t max_pilots = size_t{16} * max_antennas;

    float tolerated_straying(size_t pilots) const;

    drift_filter d_phase;
    drift_filter d_delay;
    int64_t d_time = 0;
    std::array<float, max_pilots> d_straying{}; ///< the recent squared error, over the noise
};

} // namespace gr::softfec::wlan
