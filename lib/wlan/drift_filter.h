// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::softfec::wlan {

/// A Kalman filter for a quantity that starts at zero and drifts at a nearly steady rate. It
/// follows clean measurements at once and averages noisy ones, so one tuning serves every SNR.
class drift_filter
{
public:
    /// The variances that the value and its rate gain in a unit of time.
    struct wander {
        double of_value;
        double of_rate;
    };

    drift_filter() = default;
    drift_filter(wander per_unit, double rate_variance)
        : d_wander(per_unit), d_rate_variance(rate_variance)
    {
    }

    double value() const { return d_value; }
    double rate() const { return d_rate; }

    void advance(double time)
    {
        d_value += d_rate * time;
        d_value_variance += time * (2 * d_covariance + time * d_rate_variance + d_wander.of_value);
        d_covariance += time * d_rate_variance;
        d_rate_variance += time * d_wander.of_rate;
    }

    /// `error` is the measurement less value().
    void correct(double error, double variance)
    {
        const double total = d_value_variance + variance;
        d_value += error * d_value_variance / total;
        d_rate += error * d_covariance / total;
        d_rate_variance -= d_covariance * d_covariance / total;
        d_covariance *= variance / total;
        d_value_variance *= variance / total;
    }

    /// Makes the present value the new zero, and keeps the rate.
    void rebase() { d_value = d_value_variance = d_covariance = 0; }

    /// For a rate that has been taken out of the measurements.
    void forget_rate() { d_rate = 0; }

private:
    wander d_wander{};
    double d_value = 0;
    double d_rate = 0;
    double d_value_variance = 0;
    double d_covariance = 0;
    double d_rate_variance = 0;
};

} // namespace gr::softfec::wlan
