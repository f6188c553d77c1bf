// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

namespace gr::softfec::link {

/// The farthest echo on either side of the strongest path, in symbols.
constexpr int echo_reach = 6;

/// The channel's taps, a symbol apart, at the end of the training.
struct echo_fit {
    int first_lag = 0; ///< of the first tap, from the strongest path
    sample_vector taps{};
    sample_vector slopes{}; ///< their change from one symbol to the next
    double noise = 0;
};

/// Finds the taps that matter. `received` and `training` are by place, and the first goes on for
/// `echo_reach` symbols more. Flat fading gives one tap, whose value is not measured.
///
/// What one fading tap leaves over is correlated with the training at each lag. Only if that shows
/// an echo are all taps and their slopes fitted, by least squares in segments of the training.
echo_fit fit_echoes(const sample* received, const std::vector<float>& training);

} // namespace gr::softfec::link
