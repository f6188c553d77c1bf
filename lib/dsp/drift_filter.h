// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::softfec {

/// A Kalman filter with two states, a value and its rate, each of them a random walk. On a phase it
/// is a second-order loop whose gains follow from the noise. It follows clean measurements at once
/// and averages noisy ones, so one tuning serves every SNR.
class drift_filter
{
public:
    /// The process noise: the variances that the value and its rate gain in a unit of time.
    struct wander {
        double of_value;
        double of_rate;
    };

    /// What is known at first. The rate is taken for zero.
    struct prior {
        double value;
        double value_variance;
        double rate_variance;
    };

    drift_filter() = default;
    drift_filter(wander per_unit, prior start)
        : d_wander(per_unit), d_value(start.value), d_value_variance(start.value_variance),
          d_rate_variance(start.rate_variance)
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

    /// `error` is the measurement less value(). Returns 1 / the variance expected of it.
    double correct(double error, double variance)
    {
        const double weight = 1 / (d_value_variance + variance);
        d_value += error * d_value_variance * weight;
        d_rate += error * d_covariance * weight;
        d_rate_variance -= d_covariance * d_covariance * weight;
        d_covariance *= variance * weight;
        d_value_variance *= variance * weight;
        return weight;
    }

    /// A step of Rauch, Tung and Striebel's backward pass, from the smoothed state `time` later.
    /// The variances stay as they were.
    void smooth(const drift_filter& later, double time)
    {
        drift_filter expected = *this;
        expected.advance(time);
        const double value_error = later.d_value - expected.d_value;
        const double rate_error = later.d_rate - expected.d_rate;
        const double determinant = expected.d_value_variance * expected.d_rate_variance -
                                   expected.d_covariance * expected.d_covariance;
        const double by_value =
            (expected.d_rate_variance * value_error - expected.d_covariance * rate_error) /
            determinant;
        const double by_rate =
            (expected.d_value_variance * rate_error - expected.d_covariance * value_error) /
                determinant +
            time * by_value;
        d_value += d_value_variance * by_value + d_covariance * by_rate;
        d_rate += d_covariance * by_value + d_rate_variance * by_rate;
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

} // namespace gr::softfec
