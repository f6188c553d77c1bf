// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/msdd/detector_kernels.h"

#include <gnuradio/softfec/turbo/msdd.h>

namespace gr::softfec::turbo {

/// Linear predictors of each order up to the window, for samples of unit power.
struct predictor_set {
    std::array<std::array<double, max_window>, max_window> taps{};
    std::array<double, max_window> errors{};
};

/// Fits the model "Jakes fading, white noise and a frequency offset" to one frame, within what the
/// settings give. The samples that it is shown have unit power.
class fading_estimator
{
public:
    fading_estimator(const receiver_settings& settings, size_t window);

    /// Whether the detector's decisions can improve on the first guess.
    bool learns() const { return !d_settings.frequency_offset || !has_whole_model(); }

    /// Blind, from the fourth power of the phase steps. Radians a symbol.
    double first_offset(const std::vector<std::complex<float>>& samples) const;

    /// Blind, from how the magnitudes decorrelate. `power` is what the frame had before scaling.
    predictor_set first_guess(const std::vector<std::complex<float>>& samples, double power);

    /// The model that predicts best, given the autocorrelation without the modulation, from lag 1.
    predictor_set refined(const std::array<double, max_window>& correlations, double power);

private:
    static constexpr size_t lags = 7;
    using lag_values = std::array<double, lags>;

    bool has_whole_model() const { return d_settings.doppler && d_settings.noise_variance; }
    struct candidate {
        double share; ///< of the signal in the power
        const lag_values* bessel;
        double penalty; ///< in the first guess
        predictor_set predictors;
    };

    /// The candidates change from frame to frame only if a level is given.
    const std::vector<candidate>& candidates(double power);
    std::vector<double> signal_shares(double power) const;
    predictor_set predictors_for(const lag_values& bessel, double share) const;

    receiver_settings d_settings;
    size_t d_window;
    std::vector<lag_values> d_bessels; ///< for each candidate Doppler shift: J0, from lag 0
    std::vector<candidate> d_candidates;
};

} // namespace gr::softfec::turbo
