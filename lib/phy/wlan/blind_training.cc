// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/blind_training.h"

#include <functional>

namespace gr::softfec::wlan {
namespace {

/// Follows value and slope, with gains that suit the noise. Returns the squared error of that.
double follow(const tone_plan& tones, float gain, sample_vector& values)
{
    sample value = values[0];
    sample rise;
    double misfit = 0;
    for (size_t tone = 1; tone < tones.size(); ++tone) {
        value += rise * static_cast<float>(tones.subcarriers[tone] - tones.subcarriers[tone - 1]);
        if (std::real(values[tone] * std::conj(value)) < 0)
            values[tone] = -values[tone];
        const sample error = values[tone] - value;
        value += gain * error;
        rise += gain * gain / (2 - gain) * error;
        misfit += std::norm(error);
    }
    return misfit;
}

} // namespace

void remove_signs(const tone_plan& tones, float slope, sample_vector& channel)
{
    sample_vector ramp(tones.size());
    phase_ramp(tones, 0, slope, ramp.data());
    for (size_t tone = 0; tone < tones.size(); ++tone)
        channel[tone] *= std::conj(ramp[tone]);
    sample_vector best = channel;
    double least_misfit = INFINITY;
    for (const float gain : {0.08F, 0.2F, 0.45F, 0.8F}) {
        sample_vector trial = channel;
        if (const double misfit = follow(tones, gain, trial); misfit < least_misfit) {
            least_misfit = misfit;
            best.swap(trial);
        }
    }
    std::transform(best.begin(), best.end(), ramp.begin(), channel.begin(), std::multiplies<>());
}

void settle_signs(const tone_plan& data_tones, const sample_vector& pilots, const tone_plan& tones,
                  sample_vector& channel)
{
    const auto weaker = [](sample a, sample b) { return std::norm(a) < std::norm(b); };
    const auto flip_from = [&](sample* first) {
        std::transform(first, channel.data() + channel.size(), first, std::negate<>());
    };
    sample* previous = nullptr;
    for (size_t pilot = 0; pilot < pilots.size(); ++pilot) {
        const int subcarrier = data_tones.subcarriers[data_tones.pilot_tones[pilot]] *
                               tones.period / data_tones.period;
        sample* nearest = &channel[std::lower_bound(tones.subcarriers.begin(),
                                                    tones.subcarriers.end(), subcarrier) -
                                   tones.subcarriers.begin()];
        const sample around = nearest[-1] + nearest[0] + nearest[1];
        if (std::real(pilots[pilot] * std::conj(around)) < 0)
            flip_from(previous ? std::min_element(previous, nearest, weaker) : channel.data());
        previous = nearest;
    }
}

} // namespace gr::softfec::wlan
