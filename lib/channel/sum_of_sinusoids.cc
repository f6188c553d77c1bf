// SPDX-License-Identifier: GPL-3.0-or-later
// gain(t) = sum of amplitude * cos(frequency * t + phase), with complex amplitudes.
//
// Gains are made a span at a time. Each oscillator keeps its phase at the start of the span in
// double precision, and a table of its turn within a span, so no sample needs a sine.

#include "channel/sum_of_sinusoids.h"

#include "base/arithmetic.h"
#include "base/random.h"
#include "channel/oscillator_kernel.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace gr::softfec {
namespace {

constexpr size_t span = oscillator::span;

/// The oscillators of the real part, and those of the imaginary part.
using axes = std::array<std::vector<oscillator>, 2>;

void add_oscillator(std::complex<double> amplitude, double frequency, double phase, axes& both)
{
    oscillator one;
    one.phasor = std::polar(1.0, phase);
    one.span_turn = std::polar(1.0, frequency * span);
    const std::complex<double> step = std::polar(1.0, frequency);
    std::complex<double> turn = 1;
    for (size_t i = 0; i < span; ++i, turn *= step) {
        one.cosines[i] = static_cast<float>(turn.real());
        one.sines[i] = static_cast<float>(turn.imag());
    }
    // All but Jakes' oscillators lie on one axis.
    const std::array parts{amplitude.real(), amplitude.imag()};
    for (size_t part = 0; part < parts.size(); ++part) {
        one.amplitude = static_cast<float>(parts[part]);
        if (one.amplitude != 0)
            both[part].push_back(one);
    }
}

/// Zheng and Xiao's model: evenly spread angles of arrival with a random turn, and random phases.
/// Over seeds, its autocorrelation is exactly J0.
void add_random_oscillators(double max_frequency, size_t count, random_generator& random,
                            axes& oscillators)
{
    const double amplitude = 1 / std::sqrt(static_cast<double>(count));
    for (const std::complex<double> axis : {std::complex(1.0, 0.0), std::complex(0.0, 1.0)}) {
        const double turn = random.uniform();
        for (size_t i = 0; i < count; ++i) {
            const double angle =
                pi / 2 * (static_cast<double>(i) + turn) / static_cast<double>(count);
            add_oscillator(amplitude * axis, max_frequency * std::cos(angle),
                           2 * pi * random.uniform(), oscillators);
        }
    }
}

void add_jakes_oscillators(double max_frequency, size_t count, double start, axes& oscillators)
{
    const auto n0 = static_cast<double>(count);
    const double scale = 1 / std::sqrt(2 * n0 + 1);
    const auto add = [&](std::complex<double> amplitude, double frequency) {
        add_oscillator(scale * amplitude, frequency, frequency * start, oscillators);
    };
    for (size_t i = 1; i <= count; ++i) {
        const auto n = static_cast<double>(i);
        add(std::polar(2.0, pi * n / n0), max_frequency * std::cos(2 * pi * n / (4 * n0 + 2)));
    }
    add(std::polar(std::sqrt(2.0), pi / 4), max_frequency);
}

class sum_of_sinusoids : public fading_process
{
public:
    sum_of_sinusoids(const fading_settings& settings, uint64_t seed) : d_settings(settings)
    {
        reseed(seed);
    }

    void reseed(uint64_t seed) final
    {
        random_generator random(seed);
        const double max_frequency = 2 * pi * d_settings.doppler.value_or(0);
        for (auto& axis : d_oscillators)
            axis.clear();
        if (d_settings.model == fading_model::jakes) {
            // Up to a million Doppler periods in.
            const double any_time = random.uniform() * 2e6 * pi / std::max(max_frequency, 1e-12);
            add_jakes_oscillators(max_frequency, d_settings.sinusoids.value_or(8),
                                  d_settings.start.value_or(any_time), d_oscillators);
        } else {
            add_random_oscillators(max_frequency, d_settings.sinusoids.value_or(32), random,
                                   d_oscillators);
        }
        d_used = span;
    }

    void generate(std::complex<float>* gains, size_t count) override
    {
        while (count > 0) {
            if (d_used == span) {
                next_span(d_oscillators[0], d_real.data());
                next_span(d_oscillators[1], d_imag.data());
                d_used = 0;
            }
            const size_t taken = std::min(count, span - d_used);
            for (size_t i = 0; i < taken; ++i)
                *gains++ = {d_real[d_used + i], d_imag[d_used + i]};
            d_used += taken;
            count -= taken;
        }
    }

private:
    void next_span(std::vector<oscillator>& axis, float* sum) const
    {
        d_sum_span(axis.data(), axis.size(), sum);
        for (oscillator& one : axis)
            one.phasor *= one.span_turn;
    }

    fading_settings d_settings;
    oscillator_kernel d_sum_span = oscillator_kernel_for(instruction_set::automatic);
    axes d_oscillators;
    std::array<float, span> d_real{};
    std::array<float, span> d_imag{};
    size_t d_used = span;
};

} // namespace

std::unique_ptr<fading_process> make_sum_of_sinusoids(const fading_settings& settings,
                                                      uint64_t seed)
{
    return std::make_unique<sum_of_sinusoids>(settings, seed);
}

} // namespace gr::softfec
