// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"
#include "base/random.h"
#include "dsp/resampler.h"

#include <gnuradio/softfec/channel/channel.h>

#include <gtest/gtest.h>

#include <cmath>

// Seeded signals, and the theory that the estimators' tests share. An SNR is Es/N0, as a ratio.

namespace gr::softfec {

constexpr instruction_set best_simd = instruction_set::automatic;

inline double from_db(double decibels)
{
    return std::pow(10, decibels / 10);
}

/// The probability that a standard normal variable is above x.
inline double normal_tail(double x)
{
    return std::erfc(x / std::sqrt(2)) / 2;
}

/// The Cramer-Rao bound for the frequency of a tone, in radians a value, squared.
inline double frequency_bound(double snr, double count)
{
    return 6 / (snr * count * (count * count - 1));
}

/// The same for its phase in the middle.
inline double phase_bound(double snr, double count)
{
    return 1 / (2 * snr * count);
}

/// The error of the best smoother of a random walk, from the variances of a step and of the noise.
inline double random_walk_bound(double step, double noise)
{
    return step * noise / std::sqrt(step * step + 4 * step * noise);
}

/// The variance of Oerder and Meyr's delay, in symbols: signal x noise, and noise x noise.
inline double square_law_variance(double snr, double roll_off, double symbols)
{
    return (1 / snr + 1 / (snr * snr)) / (pi * pi * roll_off * symbols);
}

/// The capacity of BPSK in bits, where a symbol of 1 has noise of this deviation.
inline double binary_capacity(double sigma)
{
    constexpr double step = 0.01;
    double loss = 0;
    for (int i = -800; i <= 800; ++i) {
        const double x = i * step;
        loss +=
            std::exp(-x * x / 2) * std::log2(1 + std::exp(-2 * (1 + sigma * x) / sigma / sigma));
    }
    return 1 - loss * step / std::sqrt(2 * pi);
}

class signal_source
{
public:
    double between(double low, double high) { return low + (high - low) * d_random.uniform(); }
    double angle() { return between(-pi, pi); }
    size_t below(size_t bound) { return d_random.below(bound); }

    sample_vector with_noise(sample_vector samples, double variance)
    {
        d_channel.set_noise_variance(static_cast<float>(variance));
        d_channel.apply(samples.data(), samples.size(), samples.data());
        return samples;
    }

    sample_vector noise(size_t count, double variance = 1)
    {
        return with_noise(sample_vector(count), variance);
    }

    std::vector<float> real_noise(size_t count, double variance = 1)
    {
        std::vector<float> values;
        for (const sample value : noise(count, 2 * variance))
            values.push_back(value.real());
        return values;
    }

    /// BPSK lies on the real axis, and QPSK on the diagonals.
    sample_vector psk(size_t count, size_t order)
    {
        sample_vector symbols(count);
        for (sample& symbol : symbols)
            symbol = sample(std::polar(1.0, 2 * pi * below(order) / order + (order == 4) * pi / 4));
        return symbols;
    }

    /// exp(j phase), where the phase takes normal steps of this variance.
    sample_vector phase_noise(size_t count, double variance)
    {
        sample_vector turns;
        float phase = 0;
        for (const float step : real_noise(count, variance))
            turns.push_back(std::polar(1.0F, phase += step));
        return turns;
    }

private:
    random_generator d_random{1};
    channel d_channel{{channel_tap{}}, 0, 1};
};

/// The frequency is in radians a sample, and the phase is that of the first.
inline sample_vector turned(sample_vector samples, double frequency, double phase = 0)
{
    std::complex<double> turn = std::polar(1.0, phase);
    const std::complex<double> step = std::polar(1.0, frequency);
    for (sample& value : samples) {
        value *= sample(turn);
        turn *= step;
    }
    return samples;
}

/// Root-raised-cosine pulses of unit power.
class pulse_train
{
public:
    explicit pulse_train(double roll_off)
        : d_filter(interpolating_filter::root_raised_cosine(roll_off, 1, reach, best_simd))
    {
    }

    /// Sample i lies at symbol `first` + i / `samples_per_symbol`. The symbols must reach so far.
    sample_vector of(sample_vector symbols, double first, double samples_per_symbol,
                     size_t count) const
    {
        symbols.insert(symbols.begin(), reach, 0);
        symbols.insert(symbols.end(), reach, 0);
        sample_vector samples(count);
        d_filter.apply(&symbols[reach], to_fixed_time(first), to_fixed_time(1 / samples_per_symbol),
                       count, samples.data());
        return samples;
    }

private:
    static constexpr size_t reach = 12;
    interpolating_filter d_filter;
};

class statistics
{
public:
    void add(double value)
    {
        ++d_count;
        d_sum += value;
        d_squares += value * value;
    }

    double mean() const { return d_sum / d_count; }
    double mean_square() const { return d_squares / d_count; }

    /// Whether independent errors have a mean of zero, within four standard errors.
    testing::AssertionResult is_unbiased() const
    {
        const double limit = 4 * std::sqrt(mean_square() / d_count);
        return testing::AssertionResult(std::abs(mean()) < limit)
               << "the bias is " << mean() << ", and chance explains " << limit;
    }

private:
    double d_count = 0;
    double d_sum = 0;
    double d_squares = 0;
};

/// Beating the theory by much is a fault too, of the estimator or of its test.
inline testing::AssertionResult is_near_theory(double measured, double theory, double least_ratio,
                                               double most_ratio)
{
    const double ratio = measured / theory;
    return testing::AssertionResult(ratio > least_ratio && ratio < most_ratio)
           << measured << " is " << ratio << " times the theory's " << theory;
}

} // namespace gr::softfec
