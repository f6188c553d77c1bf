// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/tone_plan.h"

#include <memory>

namespace gr::softfec::wlan {

/// Transforms of 64 to 1024 points, each planned when it is first used. Results are valid until the
/// next transform of their size and direction.
class fourier_transform
{
public:
    fourier_transform();
    fourier_transform(const fourier_transform&) = delete;
    fourier_transform& operator=(const fourier_transform&) = delete;
    ~fourier_transform();

    sample* forward_input(size_t size);
    const sample* forward(size_t size);
    sample* inverse_input(size_t size);
    const sample* inverse(size_t size);

    /// One period of a symbol in a channel of this width, with the mean power of its tones. A plan
    /// of 20 MHz is repeated in every subchannel.
    const sample* synthesise(const tone_plan& tones, int width, const sample* by_tone);

    /// A clock error stretches a period, so that its tones leak into each other. This takes that
    /// out of forward_input(size), to first order, about its middle.
    void unstretch(size_t size, float clock_error);

    /// The tones of the period in forward_input(tones.period * width), at the same mean power.
    void analyse(const tone_plan& tones, int width, sample* by_tone);

private:
    struct plans;
    std::unique_ptr<plans> d_plans;
};

} // namespace gr::softfec::wlan
