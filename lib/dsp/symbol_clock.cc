// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/symbol_clock.h"

#include "base/arithmetic.h"
#include "dsp/phase_track.h"

#include <cmath>
#include <utility>

// Oerder and Meyr's square-law timing recovery, with no loop. After the matched filter, the
// signal's power has a tone at the symbol rate, whose phase is the delay. That tone is measured in
// each interval. The peak of its periodogram gives the error of the clock, and a phase_track the
// rest. The matched filter is then evaluated at the symbols' instants.
//
// Guards: symbol_clock.* and test_no_modcod_loses_a_packet_near_its_threshold.

namespace gr::softfec {
namespace {

/// Tuned: the range of the search.
constexpr double most_clock_error = 600e-6;
/// Tuned: the steps of that search, in cycles over the window.
constexpr double rate_step = 0.25;
/// Tuned: the weight of the earlier windows in the periodogram, which so remembers about three.
constexpr float rate_memory = 0.7F;
/// Tuned: the shortest average takes so many intervals from either side.
constexpr size_t least_averaged = 2;

} // namespace

symbol_clock::symbol_clock(double samples_per_symbol, double roll_off, double reach, size_t window,
                           instruction_set simd)
    : d_samples_per_symbol(samples_per_symbol), d_window(window),
      d_rough(
          interpolating_filter::root_raised_cosine(roll_off, samples_per_symbol, reach / 2, simd)),
      d_matched(
          interpolating_filter::root_raised_cosine(roll_off, samples_per_symbol, reach, simd)),
      d_fine(oversampling * window)
{
}

const sample_vector& symbol_clock::oversample(const sample* in)
{
    d_rough.apply(in, 0, to_fixed_time(d_samples_per_symbol / oversampling), d_fine.size(),
                  d_fine.data());
    return d_fine;
}

std::vector<float> symbol_clock::delays(const sample* in, size_t used)
{
    const uint64_t step = to_fixed_time(d_samples_per_symbol / oversampling);
    uint64_t time = 0;
    sample_vector tones(d_window / interval);
    for (sample& tone : tones) {
        d_rough.apply(in, time, step, oversampling * used, d_fine.data());
        time += step * oversampling * interval;
        const auto* parts = reinterpret_cast<const float*>(d_fine.data());
        constexpr size_t run = 4 * 2 * oversampling;
        std::array<float, run> sums{};
        for (size_t symbol = 0; symbol < used; symbol += 4, parts += run)
            for (size_t i = 0; i < run; ++i)
                sums[i] += parts[i] * parts[i];
        std::array<float, oversampling> power{};
        for (size_t i = 0; i < run; ++i)
            power[i / 2 % oversampling] += sums[i];
        // Loud noise between bursts gets no more say than they do.
        tone = timing_tone_of(power) / (power[0] + power[1] + power[2] + 1e-30F);
    }
    return delays_from(std::move(tones));
}

std::vector<float> symbol_clock::delays_from(sample_vector tones)
{
    const double step = rate_step / static_cast<double>(tones.size());
    const auto reach = static_cast<size_t>(most_clock_error * interval / step) + 1;
    const auto rate_of = [&](size_t i) { return (static_cast<double>(i) - reach) * step; };
    float energy = 1e-30F;
    for (const sample& tone : tones)
        energy += std::norm(tone);
    const std::vector<float> powers = powers_at(tones, 0, step, reach);
    d_fit_by_rate.resize(powers.size());
    for (size_t i = 0; i < d_fit_by_rate.size(); ++i)
        d_fit_by_rate[i] = rate_memory * d_fit_by_rate[i] + powers[i] / energy;
    const auto best = std::max_element(d_fit_by_rate.begin(), d_fit_by_rate.end());
    const double rate = *best > 0 ? rate_of(best - d_fit_by_rate.begin()) : 0;

    remove_chirp(tones.data(), tones.size(), {rate}, tones.data());
    std::vector<float> found = phase_track(tones, least_averaged).phases;
    for (size_t i = 0; i < found.size(); ++i)
        found[i] = -(found[i] / (2 * pi) + rate * (i - found.size() / 2.0));
    return found;
}

void symbol_clock::take(const sample* in, const std::vector<float>& delays, size_t per_symbol)
{
    const auto delay_at = [&](double time) {
        const double place = std::clamp(time / interval - 0.5, 0.0, delays.size() - 1.001);
        const auto before = static_cast<size_t>(place);
        return delays[before] + (place - before) * (delays[before + 1] - delays[before]);
    };
    values.clear();
    times.clear();
    double symbol = std::ceil(-delay_at(0));
    for (double time = symbol + delay_at(0); time < d_window;) {
        symbol += interval;
        const double next = symbol + delay_at(time + interval);
        const double step = (next - time) / (interval * per_symbol);
        const size_t count = std::min<double>(interval * per_symbol, (d_window - time) / step);
        const size_t first = values.size();
        values.resize(first + count);
        times.resize(first + count);
        d_matched.apply(in, to_fixed_time(time * d_samples_per_symbol),
                        to_fixed_time(step * d_samples_per_symbol), count, values.data() + first);
        for (int i = 0; i < static_cast<int>(count); ++i)
            times[first + i] = static_cast<float>(time) + static_cast<float>(step) * i;
        time = next;
    }
}

} // namespace gr::softfec
