// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/link/format.h"
#include "phy/link/track_smoother.h"

namespace gr::softfec::link {

/// Takes what is left of the carrier's phase and of the gain out of equalised symbols.
class carrier_tracker
{
public:
    /// Corrects the symbols, which are by place, from the first known one to the last. The known
    /// ones ascend, and open with a run of training. Returns the variance of the noise.
    double correct(const std::vector<known_symbol>& known, sample* symbols);

    /// Whether the power on the pilots, before any equaliser, varies more than noise and steady
    /// echoes explain.
    static bool shows_fading(const std::vector<known_symbol>& known, const sample* symbols);

    /// The place up to which the known symbols were what they should be.
    static size_t sound_until(const std::vector<known_symbol>& known, const sample* symbols,
                              double noise);

private:
    track_smoother d_smoother;
    std::vector<gain_sample> d_gains;
};

/// The frequency that is left in known symbols which follow each other, in radians a symbol.
double residual_frequency(const std::vector<known_symbol>& known, const sample* symbols);

} // namespace gr::softfec::link
