// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/phase_track.h"

#include "base/arithmetic.h"
#include "dsp/sample_kernels.h"

#include <cmath>

// A feed-forward phase estimator: the angle of a centred moving average, unwrapped. Its length is
// chosen by leave-one-out cross-validation, among powers of two. Each value is projected on the
// mean of its neighbours, and the length with the largest sum of those projections wins. So it
// adapts itself to the noise and to the phase noise. That sum is the lock detector too.
//
// Guards: phase_track.* and test_it_finds_carrier_clock_and_convention.

namespace gr::softfec {
namespace {

/// Tuned: how far the straight pieces of a chirp may stray from it, in cycles.
constexpr double chirp_tolerance = 1e-3;
/// Tuned: a longer average slips less often, so it wins if its significance is only so much lower.
constexpr float longer_average_bonus = 0.15F;

} // namespace

void remove_chirp(const sample* in, size_t count, const chirp& carrier, sample* out)
{
    static const sample_kernels kernels = sample_kernels_for(instruction_set::automatic);
    // A chord over n steps misses a parabola by drift n^2 / 8.
    std::array<sample, 256> ramp;
    const auto piece = static_cast<size_t>(
        std::clamp<double>(std::sqrt(8 * chirp_tolerance / (std::abs(carrier.drift) + 1e-30)), 1,
                           std::min(ramp.size(), count + 1)));
    double ramp_slope = INFINITY;
    for (size_t first = 0; first < count; first += piece) {
        const double time = static_cast<double>(first) - static_cast<double>(count) / 2;
        const double cycles = carrier.cycles_at(time);
        const double slope = (carrier.cycles_at(time + piece) - cycles) / piece;
        if (std::abs(slope - ramp_slope) * piece > chirp_tolerance) {
            ramp_slope = slope;
            phase_ramp(piece, 0, -2 * pi * slope, ramp.data());
        }
        const auto phase = static_cast<float>(-2 * pi * (cycles - std::nearbyint(cycles)));
        kernels.multiply(in + first, ramp.data(), std::polar(1.0F, phase),
                         std::min(piece, count - first), out + first);
    }
}

sample_vector integrate_and_dump(const sample_vector& values, size_t interval)
{
    sample_vector sums(values.size() / interval);
    for (size_t i = 0; i < sums.size(); ++i)
        sums[i] = mean_of(&values[i * interval], interval) * static_cast<float>(interval);
    return sums;
}

std::vector<float> powers_at(const sample_vector& values, double centre, double step, size_t reach)
{
    // Horner's rule, for several frequencies side by side.
    constexpr size_t lanes = 16;
    using by_lane = std::array<float, lanes>;
    sample_vector turns(round_up(2 * reach + 1, lanes));
    phase_ramp(turns.size(), 2 * pi * (centre - step * reach), 2 * pi * step, turns.data());
    std::vector<float> powers;
    for (size_t first = 0; first < turns.size(); first += lanes) {
        by_lane cosines, sines, real{}, imaginary{};
        for (size_t i = 0; i < lanes; ++i) {
            cosines[i] = turns[first + i].real();
            sines[i] = turns[first + i].imag();
        }
        for (const sample value : values)
#pragma omp simd
            for (size_t i = 0; i < lanes; ++i) {
                const float next = real[i] * cosines[i] - imaginary[i] * sines[i] + value.real();
                imaginary[i] = real[i] * sines[i] + imaginary[i] * cosines[i] + value.imag();
                real[i] = next;
            }
        for (size_t i = 0; i < lanes; ++i)
            powers.push_back(real[i] * real[i] + imaginary[i] * imaginary[i]);
    }
    powers.resize(2 * reach + 1);
    return powers;
}

phase_track::phase_track(const sample_vector& values, size_t least_reach)
{
    // Sums up to each value, with room on either side for the longest average.
    const size_t count = values.size();
    sample_vector padded(3 * count + 1);
    sample* before = &padded[count];
    float energy = 0;
    for (size_t i = 0; i < 2 * count; ++i) {
        before[i + 1] = before[i] + (i < count ? values[i] : 0);
        energy += i < count ? std::norm(values[i]) : 0;
    }
    const float deviation = std::sqrt(energy / 2) + 1e-15F;

    float best = 0;
    size_t chosen = least_reach;
    for (size_t reach = least_reach; reach < count; reach *= 2) {
        const sample* early = before - reach;
        const sample* late = before + reach + 1;
        float score = 0;
#pragma omp simd reduction(+ : score)
        for (size_t i = 0; i < count; ++i) {
            const float real = late[i].real() - early[i].real() - values[i].real();
            const float imaginary = late[i].imag() - early[i].imag() - values[i].imag();
            score += (values[i].real() * real + values[i].imag() * imaginary) /
                     (std::sqrt(real * real + imaginary * imaginary) + 1e-4F * deviation);
        }
        best = std::max(best, score);
        if (score >= best - longer_average_bonus * deviation)
            chosen = reach;
    }
    significance = best / deviation;

    float last = 0;
    for (size_t i = 0; i < count; ++i) {
        const float step = std::arg(before[i + chosen + 1] - (before - chosen)[i]) - last;
        last +=
            step - static_cast<float>(2 * pi) * std::nearbyint(step / static_cast<float>(2 * pi));
        phases.push_back(last);
    }
}

} // namespace gr::softfec
