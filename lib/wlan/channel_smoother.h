// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/tone_plan.h"

namespace gr::softfec::wlan {

/// Takes noise out of a channel estimate by fitting parabolas across neighbouring tones.
///
/// The span is chosen for each packet by Stein's unbiased estimate of the error that remains, so a
/// channel with long echoes, or one at a high SNR, is left as measured.
class channel_smoother
{
public:
    explicit channel_smoother(const tone_plan& tones);

    /// `noise` is the variance of each tone's estimate.
    void smooth(sample_vector& channel, double noise);

private:
    struct fit {
        int reach;                  ///< tones on each side
        std::vector<float> weights; ///< by neighbour, then tone, twice: real and imaginary part
        double freedom;             ///< the sum of each tone's weight on itself
    };

    fit make_fit(int reach) const;
    void apply(const fit& span);

    const tone_plan& d_tones;
    std::vector<fit> d_fits;
    sample_vector d_ramp;
    sample_vector d_levelled; ///< without the mean delay, and with zeros on both sides
    sample_vector d_smoothed;
};

} // namespace gr::softfec::wlan
