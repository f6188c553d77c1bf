// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/drift_filter.h"

#include <complex>
#include <vector>

namespace gr::softfec::link {

/// The channel's gain, measured on one or more known symbols.
struct gain_sample {
    double place;
    std::complex<double> gain;
    double symbols;
};

/// The phase and the magnitude of the gain at each sample, from all of them.
class track_smoother
{
public:
    /// `noise` is the variance on one symbol. The gains are near 1 at first.
    void smooth(std::vector<gain_sample>& samples, double noise);

private:
    template <class Error>
    double filter(const std::vector<gain_sample>& samples, drift_filter::prior start, double noise,
                  double wander, const Error& error_of);
    template <class Error>
    void follow(const std::vector<gain_sample>& samples, drift_filter::prior start, double noise,
                const Error& error_of);

    std::vector<drift_filter> d_estimates;
    std::vector<drift_filter> d_trial;
};

} // namespace gr::softfec::link
