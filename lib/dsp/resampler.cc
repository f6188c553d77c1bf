// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/resampler.h"

#include "base/arithmetic.h"

#include <cmath>
#include <utility>

// A polyphase filter for any ratio. The pulse is tabulated at a power of two of fractional delays,
// and each output takes the nearest of them. Time is kept in fixed point, so it does not drift. The
// low-pass is a sinc under Kaiser's window.
//
// Guards: test_an_instruments_packet_at_other_rates and test_offsets_and_noise_are_measured.

namespace gr::softfec {
namespace {

/// Derived: Kaiser's 0.1102 (A - 8.7), for a stop band of A = 70 dB.
constexpr double kaiser_beta = 6.8;
/// Derived: the nearest of so many delays leaves an error of pi / 1024 / sqrt(36), or -66 dB, in a
/// signal that fills the band.
constexpr int delays_a_sample = 1024;
/// Tuned: below this step, the images lie just beyond an OFDM channel's edge, and only the long
/// filter removes them. The edge itself may droop, since the equaliser mends that.
constexpr double least_step_of_short_filter = 1.15;
constexpr int long_reach = 48;
constexpr int short_reach = 16;

constexpr double time_unit = uint64_t{1} << time_fraction_bits;

double root_raised_pulse(double time, double roll_off)
{
    const double x = 4 * roll_off * time;
    // Both singularities are removable.
    if (std::abs(time) < 1e-6 || std::abs(x * x - 1) < 1e-6)
        return (root_raised_pulse(time - 1e-4, roll_off) +
                root_raised_pulse(time + 1e-4, roll_off)) /
               2;
    return (std::sin(pi * time * (1 - roll_off)) + x * std::cos(pi * time * (1 + roll_off))) /
           (pi * time * (1 - x * x));
}

} // namespace

uint64_t to_fixed_time(double samples)
{
    return std::llround(samples * time_unit);
}

interpolating_filter::interpolating_filter(const std::function<double(double)>& pulse, double reach,
                                           double smoothness, instruction_set simd)
    : d_simd(simd), d_kernels(sample_kernels_for(simd)), d_taps(round_up(std::ceil(2 * reach), 8))
{
    while ((1 << d_phase_bits) * smoothness < delays_a_sample)
        ++d_phase_bits;
    const size_t phases = size_t{1} << d_phase_bits;
    d_weights.reserve(2 * (phases + 1) * d_taps);
    for (size_t phase = 0; phase <= phases; ++phase)
        for (int64_t tap = 1 - this->reach(); tap <= this->reach(); ++tap) {
            const double time = static_cast<double>(phase) / phases - tap;
            d_weights.insert(d_weights.end(), 2, std::abs(time) < reach ? pulse(time) : 0);
        }
}

interpolating_filter interpolating_filter::low_pass(double step, double reach, instruction_set simd)
{
    const auto bessel_i0 = [](double square) {
        double sum = 1;
        for (int k = 20; k > 0; --k)
            sum = 1 + sum * square / (4.0 * k * k);
        return sum;
    };
    const double stretch = std::max(step, 1.0);
    const double scale = 1 / (stretch * bessel_i0(kaiser_beta * kaiser_beta));
    const auto pulse = [&](double time) {
        const double x = time / stretch;
        const double window = bessel_i0(kaiser_beta * kaiser_beta * (1 - x * x / (reach * reach)));
        return scale * window * (x == 0 ? 1 : std::sin(pi * x) / (pi * x));
    };
    return {pulse, reach * stretch, stretch, simd};
}

interpolating_filter interpolating_filter::root_raised_cosine(double roll_off,
                                                              double samples_per_symbol,
                                                              double reach, instruction_set simd)
{
    return {[=](double time) {
                return root_raised_pulse(time / samples_per_symbol, roll_off) / samples_per_symbol;
            },
            reach * samples_per_symbol, samples_per_symbol, simd};
}

void interpolating_filter::apply(const sample* in, uint64_t time, uint64_t step, size_t count,
                                 sample* out) const
{
    d_kernels.interpolate({d_weights.data(), d_taps, d_phase_bits}, in + 1 - reach(), time, step,
                          count, out);
}

resampler::resampler(double step, interpolating_filter filter)
    : d_filter(std::move(filter)), d_step(to_fixed_time(step)), d_history(d_filter.simd())
{
}

resampler::resampler(double step, instruction_set simd)
    : resampler(step, interpolating_filter::low_pass(
                          step, step < least_step_of_short_filter ? long_reach : short_reach, simd))
{
}

double resampler::step() const
{
    return static_cast<double>(d_step) / time_unit;
}

void resampler::push(const sample* samples, size_t count, sample_vector& out)
{
    constexpr size_t slice = 16384;
    for (size_t first = 0; first < count; first += slice) {
        d_history.append(samples + first, std::min(slice, count - first));
        produce_until(d_history.end() - d_filter.reach(), out);
        d_history.forget_before(d_whole - d_filter.reach());
    }
}

void resampler::flush(sample_vector& out)
{
    produce_until(d_history.end(), out);
    d_history.reopen();
}

sample_vector resampler::convert(const sample_vector& burst)
{
    d_history.restart_at(0);
    d_whole = 0;
    d_fraction = 0;
    sample_vector out;
    out.reserve(static_cast<size_t>(burst.size() / step()) + 2);
    push(burst.data(), burst.size(), out);
    flush(out);
    return out;
}

void resampler::produce_until(int64_t end, sample_vector& out)
{
    if (end <= d_whole)
        return;
    const auto span = static_cast<uint64_t>(end - d_whole);
    const size_t count = divide_up((span << time_fraction_bits) - d_fraction, d_step);
    const int64_t reach = d_filter.reach();
    out.resize(out.size() + count);
    d_filter.apply(d_history.view(d_whole - reach, span + 2 * reach) + reach, d_fraction, d_step,
                   count, out.data() + out.size() - count);
    const uint64_t next = d_fraction + count * d_step;
    d_whole += static_cast<int64_t>(next >> time_fraction_bits);
    d_fraction = static_cast<uint32_t>(next);
}

} // namespace gr::softfec
