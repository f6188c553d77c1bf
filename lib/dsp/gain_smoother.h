// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/banded_solver.h"
#include "dsp/spectrum.h"

namespace gr::softfec {

/// Where the spectrum of a fading gain lies, in cycles from one measurement to the next.
struct doppler_band {
    double centre;
    double spread; ///< to either side
};

/// Finds the Doppler band of evenly spaced, noisy measurements of one or more gains.
///
/// It fits two levels to their periodogram, one within the band and one outside, by Whittle's
/// likelihood. For each width, the best centre is that with the most power.
class doppler_estimator
{
public:
    doppler_estimator();

    void add(const sample* gains, size_t count);

    /// Of all that was added since the last call.
    doppler_band take();

private:
    spectrum d_spectrum;
    std::vector<float> d_window;
    sample_vector d_tapered;
    std::vector<double> d_powers;
};

/// The Wiener smoother of a fading gain, from measurements of any precision.
///
/// The gain's spectrum is taken as flat within the Doppler spread. An autoregressive model stands
/// for that, so the inverse covariance is a band matrix, and one solution gives every gain and its
/// variance.
class gain_smoother
{
public:
    /// `sums` has each measurement times its precision, and gets the gains. `precisions` are
    /// inverse variances, or zero where nothing was measured; they get the variances.
    void smooth(double spread, double power, std::vector<std::complex<double>>& sums,
                std::vector<double>& precisions);

private:
    banded_solver<double> d_solver;
};

} // namespace gr::softfec
