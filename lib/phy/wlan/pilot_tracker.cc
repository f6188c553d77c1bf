// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/pilot_tracker.h"

#include "base/arithmetic.h"

#include <algorithm>
#include <cmath>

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

// Ordinary oscillators: each symbol, a degree of phase noise and 120 Hz of drift.
constexpr drift_filter::wander phase_wander{square(0.017) / symbol_time,
                                            square(0.003 / symbol_time) / symbol_time};
constexpr drift_filter::wander delay_wander{square(1e-3) / symbol_time, 0};
/// The standard allows each end 20 ppm, or 25 ppm at 2.4 GHz: IEEE 802.11-2020, 19.3.18.6.
constexpr double usual_clock_error = 30e-6;

} // namespace

pilot_tracker::pilot_tracker(int64_t time, double snr)
    : d_phase(phase_wander, {0, 0,
                             (1 / snr + 0.5 / square(snr)) / std::pow(legacy_period, 3) +
                                 square(0.01 / symbol_time)}),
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
}

int pilot_tracker::window_slip() const
{
    return static_cast<int>(std::clamp<double>(d_delay.value(), -max_slip, max_slip));
}

float pilot_tracker::slope(const tone_plan& tones, int slip) const
{
    return static_cast<float>(slope_per_tick(tones) * (d_delay.value() - slip));
}

void pilot_tracker::observe(const field& description, size_t symbol, const sample* received,
                            const sample* channel, double noise, int slip)
{
    const tone_plan& tones = *description.tones;
    // Sums over the pilots, weighted by power, and by the subcarrier number once and twice.
    std::complex<double> match;
    std::complex<double> match_moment;
    double power = 0;
    double power_moment = 0;
    double power_second_moment = 0;
    for (size_t index = 0; index < tones.pilot_tones.size(); ++index) {
        const size_t tone = tones.pilot_tones[index];
        const auto subcarrier = static_cast<float>(tones.subcarriers[tone]);
        const sample expected = channel[tone] * description.pilot(symbol, index) *
                                std::polar(1.0F, phase() + subcarrier * slope(tones, slip));
        const sample product = received[tone] * std::conj(expected);
        match += product;
        match_moment += product * subcarrier;
        power += std::norm(expected);
        power_moment += std::norm(expected) * subcarrier;
        power_second_moment += std::norm(expected) * square(subcarrier);
    }
    const double magnitude = std::sqrt(std::norm(match));
    if (magnitude == 0 || power == 0)
        return;
    d_phase.correct(std::arg(match), noise / (2 * power));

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
