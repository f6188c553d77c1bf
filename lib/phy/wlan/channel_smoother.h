// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/tone_plan.h"

#include <array>
#include <map>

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
    void smooth(sample* channel, double noise);

    /// Leans on the neighbours of the tones that are trusted less than fully, so that all then have
    /// about the same noise. A tone's trust is the others' noise over its own.
    void mend(sample* channel, const float* trust);

    /// From the tones of this plan to the closer ones of another, by cubic interpolation.
    void interpolate(const sample* channel, const tone_plan& closer, sample* out);

private:
    struct fit {
        size_t reach; ///< tones on each side
        /// By tone: the weights of the sums of the values times 1, k and k^2, for the subcarriers
        /// k.
        std::vector<std::array<double, 3>> weights;
        double freedom; ///< the sum of each tone's weight on itself
    };

    fit make_fit(size_t reach) const;
    float level(const sample* channel, const float* trust = nullptr);
    double apply(const fit& span);

    const tone_plan& d_tones;
    std::vector<fit> d_fits;
    sample_vector d_turns; ///< of the subchannels
    sample_vector d_ramp;
    sample_vector d_levelled; ///< without the mean delay
    std::vector<std::array<std::complex<double>, 3>> d_running_sums;
    sample_vector d_smoothed;
    sample_vector d_best;
};

/// One for each plan that has been met.
class channel_smoothers
{
public:
    channel_smoother& of(const tone_plan& tones)
    {
        return d_known.try_emplace(&tones, tones).first->second;
    }

private:
    std::map<const tone_plan*, channel_smoother> d_known;
};

} // namespace gr::softfec::wlan
