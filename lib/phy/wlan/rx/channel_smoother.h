// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sample_kernels.h"
#include "phy/wlan/format/tone_plan.h"
#include "phy/wlan/rx/parabola_kernel.h"

#include <array>
#include <map>

namespace gr::softfec::wlan {

/// Takes noise out of a channel estimate by fitting parabolas across neighbouring tones.
class channel_smoother
{
public:
    channel_smoother(const tone_plan& tones, instruction_set simd);

    /// `noise` is the variance of each tone's estimate.
    void smooth(sample* channel, double noise);

    /// Leans on the neighbours of the tones that are trusted less than fully, so that all then have
    /// about the same noise. A tone's trust is the others' noise over its own.
    void mend(sample* channel, const float* trust);

    /// From the tones of this plan to the closer ones of another, by cubic interpolation.
    void interpolate(const sample* channel, const tone_plan& closer, sample* out);

private:
    struct fit {
        size_t reach;                ///< tones on each side
        std::vector<double> weights; ///< of the sums of the values times 1, k and k^2
        double freedom;              ///< the sum of each tone's weight on itself
    };

    fit make_fit(size_t reach) const;
    float level(const sample* channel, const float* trust = nullptr);
    void add_up();

    const tone_plan& d_tones;
    sample_kernels d_kernels;
    parabola_kernel d_fit_parabolas;
    size_t d_count; ///< the tones, and zeros up to whole vectors
    std::vector<fit> d_fits;
    size_t d_margin;       ///< the running sums stand still for so long, before and after the tones
    sample_vector d_turns; ///< of the subchannels
    sample_vector d_ramp;
    sample_vector d_levelled; ///< without the mean delay
    // In the rows of parabola_fit.
    std::vector<double> d_running_sums;
    std::vector<double> d_measured;
    std::vector<double> d_smoothed;
    std::vector<double> d_best;
};

/// One for each plan that has been met.
class channel_smoothers
{
public:
    explicit channel_smoothers(instruction_set simd) : d_simd(simd) {}

    channel_smoother& of(const tone_plan& tones)
    {
        return d_known.try_emplace(&tones, tones, d_simd).first->second;
    }

private:
    instruction_set d_simd;
    std::map<const tone_plan*, channel_smoother> d_known;
};

} // namespace gr::softfec::wlan
