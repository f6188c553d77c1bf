// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

namespace gr::softfec::link {

/// The farthest echo on either side of the strongest path, in symbols.
constexpr int echo_reach = 6;

/// Where the channel's taps lie; they are a symbol apart.
struct echo_fit {
    int first_lag = 0; ///< from the strongest path
    size_t taps = 1;
    double noise = 0;
};

/// Finds the taps that matter. `received` and `training` are by place, and the first goes on for
/// `echo_reach` symbols more. Flat fading gives one tap.
///
/// What one fading tap leaves over is correlated with the training at each lag. Only if that shows
/// an echo are all taps and their slopes fitted, by least squares in segments of the training.
echo_fit fit_echoes(const sample* received, const std::vector<float>& training);

} // namespace gr::softfec::link
