// SPDX-License-Identifier: GPL-3.0-or-later
// Every model is a function of a Rayleigh gain, so each can be independent or correlated in time.

#include <gnuradio/softfec/channel/fading.h>

#include "base/arithmetic.h"
#include "channel/gaussian_source.h"
#include "channel/nakagami_map.h"
#include "channel/sum_of_sinusoids.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace gr::softfec {
namespace {

using gain = std::complex<float>;
using process_pointer = std::unique_ptr<fading_process>;

class no_fading : public fading_process
{
public:
    void generate(gain* gains, size_t count) override { std::fill_n(gains, count, 1); }
    void reseed(uint64_t /*seed*/) override {}
};

template <class Shape>
class shaped_fading : public fading_process
{
public:
    shaped_fading(process_pointer rayleigh, Shape shape)
        : d_rayleigh(std::move(rayleigh)), d_shape(std::move(shape))
    {
    }

    void generate(gain* gains, size_t count) override
    {
        d_rayleigh->generate(gains, count);
        std::transform(gains, gains + count, gains, std::cref(d_shape));
    }

    void reseed(uint64_t seed) override { d_rayleigh->reseed(seed); }

private:
    process_pointer d_rayleigh;
    Shape d_shape;
};

class block_fading : public fading_process
{
public:
    block_fading(process_pointer source, size_t length)
        : d_source(std::move(source)), d_length(length)
    {
    }

    void generate(gain* gains, size_t count) override
    {
        while (count > 0) {
            if (d_left == 0) {
                d_source->generate(&d_held, 1);
                d_left = d_length;
            }
            const size_t taken = std::min(count, d_left);
            gains = std::fill_n(gains, taken, d_held);
            d_left -= taken;
            count -= taken;
        }
    }

    void reseed(uint64_t seed) override
    {
        d_source->reseed(seed);
        d_left = 0;
    }

private:
    process_pointer d_source;
    size_t d_length;
    size_t d_left = 0;
    gain d_held;
};

/// Rician fading whose direct path has a Doppler shift, in cycles a sample.
class moving_line_of_sight : public fading_process
{
public:
    moving_line_of_sight(process_pointer rayleigh, float direct, float scattered, double shift)
        : d_rayleigh(std::move(rayleigh)), d_direct(direct), d_scattered(scattered),
          d_step(std::polar(1.0, 2 * pi * shift))
    {
    }

    void generate(gain* gains, size_t count) override
    {
        d_rayleigh->generate(gains, count);
        for (size_t i = 0; i < count; ++i, d_phasor *= d_step)
            gains[i] = d_direct * gain(d_phasor) + d_scattered * gains[i];
    }

    void reseed(uint64_t seed) override
    {
        d_rayleigh->reseed(seed);
        d_phasor = 1;
    }

private:
    process_pointer d_rayleigh;
    float d_direct;
    float d_scattered;
    std::complex<double> d_step;
    std::complex<double> d_phasor = 1;
};

template <class Shape>
process_pointer shaped(process_pointer rayleigh, Shape shape)
{
    return std::make_unique<shaped_fading<Shape>>(std::move(rayleigh), std::move(shape));
}

/// Keeps the phase, and maps the power.
template <class Map>
process_pointer with_power(process_pointer rayleigh, Map map)
{
    return shaped(std::move(rayleigh), [map = std::move(map)](gain value) {
        const float power = std::max(std::norm(value), 1e-30F);
        return value * std::sqrt(map(power) / power);
    });
}

process_pointer with_distribution(process_pointer rayleigh, const fading_settings& settings)
{
    switch (settings.model) {
    case fading_model::rician: {
        const auto direct = static_cast<float>(std::sqrt(settings.k / (settings.k + 1)));
        const auto scattered = static_cast<float>(std::sqrt(1 / (settings.k + 1)));
        if (const double shift = settings.direct_shift * settings.doppler.value_or(0); shift != 0)
            return std::make_unique<moving_line_of_sight>(std::move(rayleigh), direct, scattered,
                                                          shift);
        return shaped(std::move(rayleigh), [=](gain value) { return direct + scattered * value; });
    }
    case fading_model::nakagami:
        return with_power(std::move(rayleigh), nakagami_map(settings.m));
    case fading_model::weibull: {
        const auto exponent = static_cast<float>(2 / settings.beta);
        const auto scale = static_cast<float>(settings.omega ? std::pow(*settings.omega, exponent)
                                                             : 1 / std::tgamma(1.0 + exponent));
        return with_power(std::move(rayleigh),
                          [=](float power) { return scale * std::pow(power, exponent); });
    }
    default:
        return rayleigh;
    }
}

} // namespace

process_pointer make_fading(const fading_settings& settings, uint64_t seed)
{
    validate(settings);
    if (settings.model == fading_model::none)
        return std::make_unique<no_fading>();
    process_pointer gains =
        with_distribution(settings.doppler ? make_sum_of_sinusoids(settings, seed)
                                           : std::make_unique<gaussian_source>(seed),
                          settings);
    if (settings.block > 1)
        return std::make_unique<block_fading>(std::move(gains), settings.block);
    return gains;
}

} // namespace gr::softfec
