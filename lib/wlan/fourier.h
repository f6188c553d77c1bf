// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/tone_plan.h"

#include <memory>

namespace gr::softfec::wlan {

/// Between one period of a symbol and the values on its tones. Mean power is the same on both
/// sides.
class fourier_transform
{
public:
    fourier_transform();
    fourier_transform(const fourier_transform&) = delete;
    fourier_transform& operator=(const fourier_transform&) = delete;
    ~fourier_transform();

    /// fft_size samples, valid until the next call.
    const sample* synthesise(const tone_plan& tones, const sample* by_tone);

    /// Where to put the fft_size samples for `analyse`.
    sample* window();
    void analyse(const tone_plan& tones, sample scale, sample* by_tone);

private:
    struct plans;
    std::unique_ptr<plans> d_plans;
};

} // namespace gr::softfec::wlan
