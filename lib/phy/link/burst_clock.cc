// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/burst_clock.h"

#include "base/arithmetic.h"
#include "phy/link/strongest_tone.h"

#include <array>
#include <cmath>

// Square-law timing recovery (Oerder and Meyr) on a whole burst, at two samples a symbol. The
// signal's power has a tone, or beat, at the symbol rate. At this rate the squares give only its
// cosine, so Gardner's products of neighbours give the sine. The phase of the beat is the delay,
// and its frequency the error of the clock. That error is shrunk towards zero by the ratio of its
// Cramer-Rao bound to its prior variance, so a short burst is not thrown off.
//
// Guards: burst_clock.* and test_offsets_and_noise_are_measured.

namespace gr::softfec::link {
namespace {

// Tuned: the prior deviation of the clock's error, and the range of the search.
constexpr double usual_clock_error = 100e-6;
constexpr double max_clock_error = 500e-6;
/// Derived: a product of neighbours beats less than a square, by sinc(b) / (1 - b^2), where b is
/// half of the roll-off.
constexpr float product_gain = 0.98F;
// Tuned: the variance that a symbol adds to each part of the beat. It grows with the noise's share
// of the power, and has a floor from the data.
constexpr double beat_noise_slope = 0.7;
constexpr double beat_noise_floor = 0.005;
/// Tuned: the data disturb the beat only at the ends of a sum, so those fade over so many symbols.
constexpr int taper_symbols = 96;
// Tuned: the beat is summed in about so many blocks. In the longest, the largest error turns it by
// an eighth of a cycle.
constexpr size_t usual_blocks = 128;
constexpr size_t shortest_block = 8;
constexpr size_t longest_block = 256;

/// Read before place 0, and after the last place of a burst with no clock error.
constexpr int64_t spare_samples = 48;

constexpr int64_t max_dc_samples = 8192;

/// exp(2 pi j delay) times roll_off / 2 for each symbol, and noise.
sample beat_of(const sample* samples, size_t symbols)
{
    float on_samples = 0;
    float between_samples = 0;
#pragma omp simd reduction(+ : on_samples, between_samples)
    for (size_t i = 0; i < 2 * symbols; i += 2) {
        const sample rise = samples[i] - samples[i + 2];
        on_samples +=
            (std::norm(samples[i]) + std::norm(samples[i + 2])) / 2 - std::norm(samples[i + 1]);
        between_samples +=
            rise.real() * samples[i + 1].real() + rise.imag() * samples[i + 1].imag();
    }
    return {on_samples, between_samples / product_gain};
}

} // namespace

burst_clock::burst_clock(instruction_set simd)
    : d_kernels(sample_kernels_for(simd)),
      d_interpolator(interpolating_filter::low_pass(1, 8, simd))
{
}

int64_t burst_clock::needed_until(const detection& found, size_t end)
{
    return found.origin + std::llround(2.0 * end * (1 + max_clock_error)) + spare_samples;
}

const sample* burst_clock::recover(sample_history& history, const detection& found, size_t end)
{
    const int64_t first = found.origin - spare_samples;
    const size_t count = needed_until(found, end) - first;
    const sample* samples = history.view(first, count);
    // What the data add to this mean is constant too, so the equaliser takes it out again.
    const int64_t settled = spare_samples + int64_t{2 * settling_symbols};
    const int64_t present = std::min(history.end() - first - settled,
                                     static_cast<int64_t>(2 * (end - settling_symbols)));
    const sample dc = mean_of(samples + settled, std::clamp<int64_t>(present, 1, max_dc_samples));
    derotate(samples, count, dc, found);
    measure_beat(&d_derotated[spare_samples], end, found.noise);

    const double step = 1 + d_clock_error;
    grow(d_retimed, 2 * (end + margin));
    d_interpolator.apply(d_derotated.data(),
                         to_fixed_time(spare_samples + samples_to(0) - margin * step),
                         to_fixed_time(step), 2 * (end + margin), d_retimed.data());
    return &d_retimed[margin];
}

void burst_clock::derotate(const sample* samples, size_t count, sample dc, const detection& found)
{
    constexpr size_t block = 128;
    const double turn = -found.frequency / 2;
    std::array<sample, block> ramp;
    phase_ramp(block, 0, static_cast<float>(turn), ramp.data());
    grow(d_derotated, count);
    const std::complex<double> block_turn = std::polar(1.0, turn * block);
    std::complex<double> start = 1 / std::sqrt(found.power);
    for (size_t first = 0; first < count; first += block, start *= block_turn) {
        const size_t length = std::min(block, count - first);
        sample* out = &d_derotated[first];
        subtract(samples + first, dc, length, out);
        d_kernels.multiply(out, ramp.data(), sample(start), length, out);
    }
}

void burst_clock::measure_beat(const sample* at_origin, size_t end, double noise)
{
    const size_t span = end - settling_symbols;
    const size_t block = std::clamp<size_t>(span / usual_blocks, shortest_block, longest_block);
    d_beats.resize(span / block);
    double symbols = 0;
    for (size_t i = 0; i < d_beats.size(); ++i) {
        const double from_end = (std::min(i, d_beats.size() - 1 - i) + 0.5) * block;
        const double weight = std::min(from_end / taper_symbols, 1.0);
        d_beats[i] = static_cast<float>(weight) *
                     beat_of(at_origin + 2 * (settling_symbols + i * block), block);
        symbols += weight * block;
    }
    const double per_clock_error = 2 * pi * block;
    const tone beat = strongest_tone(d_beats, max_clock_error * per_clock_error);

    const double noise_in_beat = beat_noise_slope * noise + beat_noise_floor;
    // The Cramer-Rao bound of the beat's frequency, in cycles a symbol.
    const double variance = 12 * noise_in_beat / (4 * pi * pi * std::norm(beat.total) * symbols);
    const double trust = 1 / (1 + variance / (usual_clock_error * usual_clock_error));
    d_clock_error = trust * beat.frequency / per_clock_error;
    const double middle = settling_symbols + d_beats.size() * block / 2.0;
    const double at_preamble = std::arg(total_at(d_beats, trust * beat.frequency)) / (2 * pi) -
                               d_clock_error * (middle - preamble_symbols);
    d_delay = std::remainder(at_preamble, 1) - d_clock_error * preamble_symbols;
    if (!std::isfinite(d_delay))
        d_delay = d_clock_error = 0;
}

} // namespace gr::softfec::link
