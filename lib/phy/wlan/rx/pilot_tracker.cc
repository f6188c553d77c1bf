// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/pilot_tracker.h"

#include "base/arithmetic.h"

#include <algorithm>
#include <cmath>

// Two Kalman filters on the pilots: one for the common phase error and the residual frequency
// offset, and one for the delay and the sampling clock's offset. In each symbol, the pilots are
// compared with what the channel and the filters predict. The angle of their sum measures the
// phase, and a weighted regression on the subcarrier number the delay; each has the variance of its
// Cramer-Rao bound. A pilot whose recent error stands out, as under a carrier, counts less.
//
// Guards: pilot_tracker.*, test_impairments_cost_no_frame and
// test_interference_costs_no_more_than_white_noise.

namespace gr::softfec::wlan {
namespace {

constexpr double square(double value)
{
    return value * value;
}

constexpr double symbol_time = legacy_symbol;

double slope_per_tick(const tone_plan& tones)
{
    return -2 * pi / tones.period;
}

// Tuned, for ordinary oscillators: in each symbol, a degree of phase noise, 120 Hz of drift, and a
// thousandth of a tick of jitter.
constexpr drift_filter::wander phase_wander{square(0.017) / symbol_time,
                                            square(0.003 / symbol_time) / symbol_time};
constexpr drift_filter::wander delay_wander{square(1e-3) / symbol_time, 0};
/// Derived: the deviation between two clocks of 20 ppm. The standard allows each that, or 25 ppm at
/// 2.4 GHz (IEEE 802.11-2020, 19.3.18.6).
constexpr double usual_clock_error = 30e-6;
/// Tuned: the frequency may have moved by 400 Hz since the preamble, in radians a symbol.
constexpr double frequency_settling = 0.01;

// Tuned: a pilot strays if its squared error, averaged over about three symbols, is five times the
// noise, and five times the median of the pilots. Its weight then falls as that error grows.
constexpr float straying_gain = 1 / 3.0F;
constexpr float by_noise = 5;
constexpr float stray_weight = 0.4F;

} // namespace

/// The frequency starts with the variance of Moose's estimate from the two long symbols.
pilot_tracker::pilot_tracker(int64_t time, double snr)
    : d_phase(phase_wander, {0, 0,
                             (1 / snr + 0.5 / square(snr)) / std::pow(legacy_period, 3) +
                                 square(frequency_settling / symbol_time)}),
      d_delay(delay_wander, {0, 0, square(usual_clock_error)}), d_time(time)
{
}

void pilot_tracker::advance_to(int64_t time)
{
    d_phase.advance(static_cast<double>(time - d_time));
    d_delay.advance(static_cast<double>(time - d_time));
    d_time = time;
}

void pilot_tracker::rebase()
{
    d_phase.rebase();
    d_phase.forget_rate();
    d_delay.rebase();
    d_straying = {};
}

int pilot_tracker::window_slip() const
{
    return static_cast<int>(std::clamp<double>(d_delay.value(), -max_slip, max_slip));
}

float pilot_tracker::slope(const tone_plan& tones, int slip) const
{
    return static_cast<float>(slope_per_tick(tones) * (d_delay.value() - slip));
}

float pilot_tracker::tolerated_straying(size_t pilots) const
{
    if (std::all_of(d_straying.begin(), d_straying.begin() + pilots,
                    [](float one) { return one <= by_noise; }))
        return by_noise;
    std::array<float, max_pilots> sorted = d_straying;
    float* end = sorted.data() + pilots;
    float* middle = &sorted[(pilots - 1) / 2];
    std::nth_element(sorted.data(), middle, end);
    return by_noise * std::max(*middle, 1.0F);
}

void pilot_tracker::observe(const field& description, size_t symbol, const sample* received,
                            const channel_estimate& channel, int slip)
{
    const tone_plan& tones = *description.tones;
    const double noise = channel.noise;
    const double over_noise = 1 / noise;
    const float first_phase = phase();
    const float phase_step = slope(tones, slip);
    struct reading {
        float subcarrier;
        float power;
        float real;
        float imaginary;
    };
    std::array<reading, max_pilots> readings;
    size_t count = 0;
    for (size_t index = 0; index < tones.pilot_tones.size(); ++index) {
        const size_t tone = tones.pilot_tones[index];
        const auto subcarrier = static_cast<float>(tones.subcarriers[tone]);
        const sample drift = std::polar(1.0F, first_phase + subcarrier * phase_step);
        for (size_t antenna = 0; antenna < channel.antennas; ++antenna, ++count) {
            sample expected;
            for (size_t stream = 0; stream < channel.streams; ++stream)
                expected += channel.gains_of(antenna, stream)[tone] *
                            description.pilot(symbol, index, stream) * drift;
            const sample value = received[antenna * tones.size() + tone];
            const float weight = channel.weights_of(antenna)[tone];
            const sample product = weight * value * std::conj(expected);
            readings[count] = {subcarrier, weight * std::norm(expected), product.real(),
                               product.imag()};
            const double straying =
                std::min(weight * std::norm(value - expected) * over_noise, 1e12);
            d_straying[count] += (static_cast<float>(straying) - d_straying[count]) * straying_gain;
        }
    }

    // Sums over the pilots, weighted by power, and by the subcarrier number once and twice.
    std::complex<double> match;
    std::complex<double> match_moment;
    double power = 0;
    double power_moment = 0;
    double power_second_moment = 0;
    const float tolerated = tolerated_straying(count);
    for (size_t i = 0; i < count; ++i) {
        const reading& pilot = readings[i];
        const double trust =
            d_straying[i] > tolerated ? stray_weight * tolerated / d_straying[i] : 1;
        const std::complex<double> product(trust * pilot.real, trust * pilot.imaginary);
        match += product;
        match_moment += product * double{pilot.subcarrier};
        power += trust * pilot.power;
        power_moment += trust * pilot.power * pilot.subcarrier;
        power_second_moment += trust * pilot.power * square(pilot.subcarrier);
    }
    const double magnitude = std::sqrt(std::norm(match));
    if (magnitude == 0 || power == 0)
        return;
    d_phase.correct(std::arg(sample(match / magnitude)), noise / (2 * power));

    // The slope is the regression of the phase errors on the subcarrier number.
    const double spread = power_second_moment - square(power_moment) / power;
    if (spread <= power)
        return;
    const double slope_error = std::imag(match_moment * std::conj(match)) / (magnitude * spread);
    // The limit keeps a burst of interference from throwing the timing off.
    d_delay.correct(std::clamp(slope_error / slope_per_tick(tones), -1.0, 1.0),
                    noise / (2 * spread * square(slope_per_tick(tones))));
}

} // namespace gr::softfec::wlan
