// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/carrier_canceller.h"

#include "base/arithmetic.h"

#include <cmath>

// Adaptive cancellation of CW interference. Now and then, a Hann periodogram is searched for peaks
// above their surroundings (cell-averaging CFAR). Each peak gets Kalman filters for its phase and
// its amplitude, which weigh each block by the power that is left in it. So they learn between
// packets and coast through them, and unlike a notch they take next to nothing from the signal.
// Packets that repeat make spectral lines too, so a running log-likelihood ratio decides when a
// tone is subtracted, and when it is dropped.
//
// Guards: carrier_canceller.* and test_wlan_interference.py.

namespace gr::softfec {
namespace {

// Tuned: the samples between corrections and between searches, and a limit to the work.
constexpr size_t block = 256;
constexpr size_t survey_period = 8 * carrier_canceller::memory;
constexpr size_t max_carriers = 16;

/// Tuned: a peak's power over the floor. A bin of noise is exp(-22) likely to pass a known floor.
constexpr float least_prominence = 22;
/// Derived: Hann's main lobe ends two bins from a tone, which may lie between bins.
constexpr size_t own_bins = 3;
/// Tuned: the floor is measured out to here, on either side.
constexpr size_t surrounding_bins = 24;
/// Derived: the noise bandwidth of Hann's window, in bins.
constexpr double hann_bandwidth = 1.5;

// Tuned: the process noise of a block, in radians and as a share of the amplitude, both squared.
constexpr drift_filter::wander phase_wander{3e-5, 1e-8};
constexpr double amplitude_wander = 1e-5;
/// Tuned: the first variance of the frequency, in phase variances over the squared length of the
/// search. The Cramer-Rao bound is 12.
constexpr double frequency_doubt = 50;

/// Tuned: a peak that is less prominent is subtracted only once later blocks have borne it out.
constexpr double sure_prominence = 300;
/// Tuned: only blocks in which it has this share of the power count. The lines of packets have
/// less.
constexpr double least_share = 0.06;
// Tuned, in nats: a tone is subtracted when its evidence reaches the most, and dropped at zero.
constexpr double first_evidence = 5;
constexpr double most_evidence = 35;
constexpr double most_evidence_a_block = 10;
constexpr double evidence_decay = 0.01;

} // namespace

carrier_canceller::carrier_canceller(instruction_set simd)
    : d_kernels(sample_kernels_for(simd)), d_spectrum(memory), d_window(memory), d_tapered(memory),
      d_products(memory), d_ones(block, 1), d_powers(memory + 2 * surrounding_bins)
{
    for (size_t i = 0; i < memory; ++i)
        d_window[i] = static_cast<float>((1 - std::cos(2 * pi * (i + 0.5) / memory)) / memory);
}

void carrier_canceller::restart(int64_t position)
{
    d_carriers.clear();
    d_start = position;
    d_cleaned = 0;
}

void carrier_canceller::clean(sample_history& history)
{
    for (const size_t end = history.end() - d_start; d_cleaned < end;) {
        const size_t place = d_cleaned % block;
        const size_t count = std::min(block - place, end - d_cleaned);
        sample* samples = history.stored(d_start + static_cast<int64_t>(d_cleaned));
        for (const carrier& one : d_carriers) {
            const auto amplitude = static_cast<float>(one.amplitude.value());
            for (size_t i = 0; i < (one.is_subtracted ? count : 0); ++i)
                samples[i] -= amplitude * one.wave[place + i];
        }
        d_cleaned += count;
        if (d_cleaned % block == 0 && !d_carriers.empty())
            follow(samples + count - block);
        // A short recording gets its first looks early.
        if (d_cleaned % (d_cleaned < survey_period ? memory : survey_period) == 0)
            survey(samples + count - memory);
    }
}

void carrier_canceller::advance(carrier& one, double blocks) const
{
    one.phase = std::remainder(one.phase + one.frequency * block * blocks, 2 * pi);
    one.deviation.advance(blocks);
    one.amplitude.advance(blocks);
    const double slope = one.frequency + one.deviation.rate() / block;
    const double first = one.phase + one.deviation.value() - slope * (block - 1) / 2;
    d_kernels.turn(d_ones.data(), sample(std::polar(1.0, first)), sample(std::polar(1.0, slope)),
                   block, one.wave.data());
}

void carrier_canceller::follow(const sample* residue)
{
    subtract(residue, mean_of(residue, block), block, d_tapered.data());
    const double power = mean_power(d_tapered.data(), block);
    for (size_t i = 0; i < block; ++i)
        d_tapered[i] = std::conj(d_tapered[i]);
    for (carrier& one : d_carriers) {
        d_kernels.multiply(d_tapered.data(), one.wave.data(), 1, block, d_products.data());
        const std::complex<double> left = std::conj(mean_of(d_products.data(), block));
        const double size = one.amplitude.value();
        const std::complex<double> error = one.is_subtracted ? left : left - size;
        const double variance = std::max(power - std::norm(left), 1e-8 * size * size) / block;
        const double benefit = (std::norm(size + error) - std::norm(error)) / variance;
        const bool counts = one.is_subtracted || size * size > least_share * power;
        const double gained =
            std::clamp(benefit, -most_evidence_a_block, counts ? most_evidence_a_block : 0.0);
        one.evidence = std::min(one.evidence + gained - evidence_decay, most_evidence);
        one.is_subtracted |= one.evidence == most_evidence;
        // In strong noise an angle would wrap, so the quadrature part stands in for it.
        one.deviation.correct(variance < size * size / 4 ? std::arg(size + error)
                                                         : error.imag() / size,
                              variance / (2 * size * size));
        one.amplitude.correct(error.real(), variance / 2);
        advance(one, 1);
    }
    const auto is_gone = [](const carrier& one) {
        return !(one.evidence > 0 && one.amplitude.value() > least_usable);
    };
    d_carriers.erase(std::remove_if(d_carriers.begin(), d_carriers.end(), is_gone),
                     d_carriers.end());
}

void carrier_canceller::survey(const sample* samples)
{
    const sample dc = mean_of(samples, memory);
    for (size_t i = 0; i < memory; ++i)
        d_tapered[i] = (samples[i] - dc) * d_window[i];
    const sample* bins = d_spectrum.of(d_tapered.data(), memory);
    float* powers = &d_powers[surrounding_bins];
    std::transform(bins, bins + memory, powers, [](sample bin) { return std::norm(bin); });
    std::copy_n(powers, surrounding_bins, powers + memory);
    std::copy_n(powers + memory - surrounding_bins, surrounding_bins, d_powers.data());

    const auto mean_from = [](const float* first) {
        constexpr size_t count = surrounding_bins - own_bins;
        return std::accumulate(first, first + count, 0.0F) / count;
    };
    // Without noise, the errors of floats would make peaks.
    const float rounding =
        1e-9F * std::norm(dc) + 1e-7F * *std::max_element(powers, powers + memory);
    for (size_t bin = own_bins; bin <= memory - own_bins; ++bin) {
        const float* at = powers + bin;
        const float* below = at - own_bins;
        // A cheap look at two bins spares most of the sums.
        if (*at <= 3 * (*below + at[own_bins]) + rounding || *at < at[-1] || *at <= at[1])
            continue;
        const float lower = mean_from(at - surrounding_bins);
        const float upper = mean_from(at + own_bins + 1);
        // Another carrier may lie on one side.
        const float noise = std::min((lower + upper) / 2, 2 * std::min(lower, upper));
        if (*at <= least_prominence * noise)
            continue;
        // The shape of Hann's main lobe tells where between the bins it lies.
        const double left = std::sqrt(at[-1]);
        const double right = std::sqrt(at[1]);
        adopt(bin + 2 * (right - left) / (left + 2 * std::sqrt(*at) + right), noise + rounding);
    }
}

void carrier_canceller::adopt(double bin, double noise)
{
    constexpr double spacing = 2 * pi / memory;
    const double frequency = std::remainder(bin * spacing, 2 * pi);
    const auto is_near = [&](const carrier& one) {
        return std::abs(one.frequency + one.deviation.rate() / block - frequency) < 2 * spacing;
    };
    if (d_carriers.size() == max_carriers ||
        std::any_of(d_carriers.begin(), d_carriers.end(), is_near))
        return;
    d_kernels.turn(d_tapered.data(), sample(std::polar(1.0 * memory, frequency * (memory - 1) / 2)),
                   sample(std::polar(1.0, -frequency)), memory, d_products.data());
    const std::complex<double> value = mean_of(d_products.data(), memory);
    const double power = std::norm(value);
    const auto whole_power = [this] {
        return energy_of(d_tapered.data(), memory) * memory / hann_bandwidth;
    };
    const double doubt = noise / power / 2;
    constexpr double blocks = 1.0 * memory / block;
    d_carriers.push_back(
        {frequency, std::arg(value),
         drift_filter(phase_wander, {0, doubt, frequency_doubt * doubt / (blocks * blocks)}),
         drift_filter({amplitude_wander * power, 0}, {std::abs(value), doubt * power, 0}),
         first_evidence, power > sure_prominence * noise && power > least_share * whole_power(),
         sample_vector(block)});
    advance(d_carriers.back(), (blocks + 1) / 2);
}

} // namespace gr::softfec
