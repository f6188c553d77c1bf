// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/channel/front_end.h>

#include "base/arithmetic.h"
#include "base/random.h"
#include "base/reject.h"
#include "channel/gaussian_source.h"
#include "dsp/resampler.h"

namespace gr::softfec {
namespace {

constexpr double antenna_noise_dbm_per_hz = -173.975;

double power_of(double decibels)
{
    return std::pow(10, decibels / 10);
}

const front_end_settings& checked(const front_end_settings& settings)
{
    require_positive("sample_rate", settings.sample_rate);
    require_range("gain_db", settings.gain_db, -200, 200);
    require_range("noise_figure_db", settings.noise_figure_db.value_or(0), 0, 200);
    require_range("compression_dbm", settings.compression_dbm.value_or(0), -200, 200);
    require_range("iq_gain_db", settings.iq_gain_db, -20, 20);
    require_range("iq_phase_degrees", settings.iq_phase_degrees, -90, 90);
    require_range("the magnitude of dc", std::abs(settings.dc), 0.0, 1e15);
    require_range("phase_noise_hz", settings.phase_noise_hz, 0.0, settings.sample_rate);
    require_range("frequency_offset_hz", settings.frequency_offset_hz, -settings.sample_rate / 2,
                  settings.sample_rate / 2);
    require_range("clock_offset_ppm", settings.clock_offset_ppm, -10000, 10000);
    return settings;
}

/// Rapp's model of a transistor amplifier, with a smoothness of 2.
void compress(sample_vector& samples, double compression_dbm)
{
    const double per_square_power = (power_of(2) - 1) / power_of(2 * compression_dbm);
    for (sample& value : samples) {
        const double power = std::norm(std::complex<double>(value));
        value *= static_cast<float>(1 / std::sqrt(std::sqrt(1 + power * power * per_square_power)));
    }
}

} // namespace

struct rf_front_end::state {
    gaussian_source thermal_noise;
    gaussian_source phase_noise;
    std::optional<resampler> clock{};
    sample_vector draws{};
    double phase = 0;
};

rf_front_end::rf_front_end(const front_end_settings& settings)
    : d_state(new state{gaussian_source(derive_seed(settings.seed, 0)),
                        gaussian_source(derive_seed(settings.seed, 1))}),
      d_settings(checked(settings))
{
    if (settings.clock_offset_ppm != 0)
        d_state->clock.emplace(1 / (1 + 1e-6 * settings.clock_offset_ppm),
                               instruction_set::automatic);
}

rf_front_end::~rf_front_end() = default;

void rf_front_end::change(const front_end_settings& settings)
{
    if (settings.clock_offset_ppm != d_settings.clock_offset_ppm ||
        settings.seed != d_settings.seed)
        reject("the clock offset and the seed of a front end cannot change");
    d_settings = checked(settings);
}

sample_vector rf_front_end::push(const sample* samples, size_t count)
{
    sample_vector out;
    if (d_state->clock)
        d_state->clock->push(samples, count, out);
    else
        out.assign(samples, samples + count);
    impair(out);
    return out;
}

sample_vector rf_front_end::flush()
{
    sample_vector out;
    if (d_state->clock)
        d_state->clock->flush(out);
    impair(out);
    return out;
}

void rf_front_end::impair(sample_vector& samples)
{
    sample_vector& draws = d_state->draws;
    draws.resize(samples.size());
    if (d_settings.noise_figure_db) {
        const auto noise = static_cast<float>(
            std::sqrt(power_of(antenna_noise_dbm_per_hz + *d_settings.noise_figure_db) *
                      d_settings.sample_rate));
        d_state->thermal_noise.generate(draws.data(), draws.size());
        for (size_t i = 0; i < samples.size(); ++i)
            samples[i] += noise * draws[i];
    }
    if (d_settings.compression_dbm)
        compress(samples, *d_settings.compression_dbm);

    // A linewidth of w makes the phase a random walk that gains a variance of 2 pi w each second.
    const double wander = std::sqrt(4 * pi * d_settings.phase_noise_hz / d_settings.sample_rate);
    const double turn = 2 * pi * d_settings.frequency_offset_hz / d_settings.sample_rate;
    if (wander > 0)
        d_state->phase_noise.generate(draws.data(), draws.size());
    const auto gain = static_cast<float>(power_of(d_settings.gain_db / 2));
    const sample q_axis(
        std::polar(power_of(d_settings.iq_gain_db / 2), d_settings.iq_phase_degrees * pi / 180));
    double& phase = d_state->phase;
    for (size_t i = 0; i < samples.size(); ++i) {
        const sample mixed = samples[i] * std::polar(gain, static_cast<float>(phase));
        samples[i] = sample(mixed.real(), std::imag(mixed * q_axis)) + d_settings.dc;
        phase += turn + wander * draws[i].real();
        if (std::abs(phase) > pi)
            phase = std::remainder(phase, 2 * pi);
    }
}

} // namespace gr::softfec
