// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/channel_smoother.h"
#include "phy/wlan/packet_cursor.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <map>

namespace gr::softfec::wlan {

/// Measures the channel and the noise on the training fields at a cursor.
class channel_trainer
{
public:
    explicit channel_trainer(packet_cursor& cursor) : d_cursor(cursor) {}

    /// On the legacy long training field, which lies before the cursor.
    void train_legacy();

    /// The four further tones of HE-SIG-A, on the two symbols before it.
    void train_he_signal();

    /// Again on the long training symbol of a later format, which it passes. It may look at the
    /// data.
    void train(const packet_mode& mode, const field& data);

    const channel_estimate& channel() const { return d_channel; }

    /// Fills in what has been measured.
    void describe(frame& result) const;

private:
    channel_smoother& smoother_for(const tone_plan& tones);
    void remove_training(const tone_plan& tones, const field& data);
    sample_vector channel_at_pilots(const field& data);
    float harmful_clock_error(const field& data);

    packet_cursor& d_cursor;
    std::map<const tone_plan*, channel_smoother> d_smoothers;
    channel_estimate d_channel;
    sample_vector d_received = sample_vector(packet_cursor::max_tones);
};

} // namespace gr::softfec::wlan
