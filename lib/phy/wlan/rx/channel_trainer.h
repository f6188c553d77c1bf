// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/rx/channel_smoother.h"
#include "phy/wlan/rx/interference.h"

namespace gr::softfec::wlan {

/// Measures the channel and the noise on the training fields at a cursor.
class channel_trainer
{
public:
    channel_trainer(packet_cursor& cursor, channel_smoothers& smoothers);

    /// On the legacy long training field, which lies before the cursor. The interference may be
    /// null.
    void train_legacy(const interference* known);

    /// The four further tones of HE-SIG-A, on the two symbols before it.
    void train_he_signal();

    /// Again on the long training symbols of a later format, which it passes. It may look at the
    /// data.
    void train(const packet_mode& mode, const field& data);

    /// And again on a midamble.
    void retrain(const packet_mode& mode, const field& data);

    const channel_estimate& channel() const { return d_channel; }

    /// Fills in what has been measured, with this estimate of the channel.
    void describe(const channel_estimate& channel, frame& result) const;

private:
    const float* trust_on(const tone_plan& tones, size_t antenna);
    void set_weights();
    void read_training(const packet_mode& mode);
    void align_second_symbol(const tone_plan& tones);
    void separate_streams(const packet_mode& mode, const field& data);
    void share_pilots(const tone_plan& tones, sample* first, sample* second);
    float harmful_clock_error(const field& data);

    packet_cursor& d_cursor;
    channel_smoothers& d_smoothers;
    channel_estimate d_channel;
    const interference* d_interference = nullptr;
    std::array<float, max_antennas> d_antenna_weights{};
    std::array<sample_vector, max_streams> d_received; ///< the training symbols
    std::vector<float> d_trust;
};

} // namespace gr::softfec::wlan
