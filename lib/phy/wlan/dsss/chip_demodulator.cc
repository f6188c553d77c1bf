// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/dsss/chip_demodulator.h"

// Coherent detection of Barker and CCK symbols. Each antenna has a least-squares equaliser, fitted
// to the preamble, and they are combined by their SNR. Two decision-directed loops of the second
// order then follow the carrier's phase, at each symbol, and the chip clock, at each block. The
// timing error detector is of Mueller and Muller's kind.
//
// Guards: test_the_longest_packet_follows_the_clock and
// test_sensitivity_is_near_that_of_a_coherent_receiver.

namespace gr::softfec::wlan::dsss {
namespace {

/// Whole symbols of either kind, for which the clock is held steady.
constexpr size_t block_chips = 4 * barker.size() * cck_chips;

/// Half chips on either side, for the equaliser.
constexpr size_t overlap = fitted_equaliser::reach + 3;

// Tuned: the proportional gains of the loops. The integral ones give a damping of 1.4 and 1.2.
constexpr float phase_gain = 0.12F;
constexpr float frequency_gain = phase_gain * phase_gain / 8;
constexpr double clock_gain = 0.15;
constexpr double clock_rate_gain = clock_gain * clock_gain / 6;
/// Tuned: the timing error detector's output for a delay of one chip. It depends on the pulse.
constexpr double detector_slope = 1.5;
/// Tuned: four times what two clocks of 25 ppm can differ by.
constexpr double most_clock_error = 200e-6;

} // namespace

chip_demodulator::chip_demodulator(subchannel_view& input, instruction_set simd)
    : d_input(input), d_kernels(sample_kernels_for(simd)),
      d_interpolator(interpolating_filter::low_pass(1, 8, simd)),
      d_branches(input.antenna_count(), {fitted_equaliser(0, simd)})
{
}

/// From the next chip on, and without the carrier's offset.
const sample* chip_demodulator::half_chips(size_t antenna, size_t chips)
{
    const size_t count = 2 * (chips + overlap);
    const double start = d_time - overlap * d_step / 2;
    const int64_t reach = d_interpolator.reach();
    const size_t ticks = static_cast<size_t>(count * d_step / 2) + 2 * reach + 2;
    const auto whole = static_cast<int64_t>(std::floor(start));
    grow(d_centred, ticks);
    grow(d_halves, count);
    grow(d_ramp, count);
    subtract(d_input.view(antenna, d_origin + whole - reach, ticks), d_branches[antenna].dc, ticks,
             d_centred.data());
    d_interpolator.apply(&d_centred[reach], to_fixed_time(start - std::floor(start)),
                         to_fixed_time(d_step / 2), count, d_halves.data());
    phase_ramp(count, static_cast<float>(std::remainder(-d_frequency * start, 2 * pi)),
               static_cast<float>(-d_frequency * d_step / 2), d_ramp.data());
    d_kernels.multiply(d_halves.data(), d_ramp.data(), d_branches[antenna].gain, count,
                       d_halves.data());
    return &d_halves[overlap];
}

void chip_demodulator::train(const synchronisation& sync)
{
    std::vector<float> known;
    for (const float sign : sync.signs)
        for (const float chip : barker)
            known.push_back(sign * chip);
    const size_t ticks = sync.signs.size() * symbol_ticks;
    d_origin = sync.header_start - static_cast<int64_t>(ticks);
    d_step = samples_per_chip;
    d_time = (d_step - 1) / 2;
    d_frequency = sync.frequency;
    d_phase = d_turn = 0;
    d_last_symbol = 0;
    d_scrambler = sync.state;

    d_snr = 1e-3;
    grow(d_equalised, std::max(known.size(), block_chips));
    for (size_t antenna = 0; antenna < d_branches.size(); ++antenna) {
        branch& one = d_branches[antenna];
        const sample* samples = d_input.view(antenna, d_origin, ticks);
        one.dc = mean_of(samples, ticks);
        one.gain = 1;
        const double energy = energy_of(half_chips(antenna, known.size()), 2 * known.size());
        one.gain = energy > 0 ? static_cast<float>(std::sqrt(2 * known.size() / energy)) : 0;
        const sample* halves = half_chips(antenna, known.size());
        one.equaliser.train(halves, 0, known.data(), known.size());
        one.equaliser.apply(halves, known.size(), d_equalised.data());
        // Least squares leaves this share of each chip, and the rest of one as the squared error.
        const double share = std::real(std::inner_product(known.begin(), known.end(),
                                                          d_equalised.begin(), sample())) /
                             static_cast<double>(known.size());
        one.weight = static_cast<float>(1 / (std::max(1 - share, 1e-6) * one.equaliser.overfit()));
        d_snr += one.weight * share;
    }
    d_time += d_step * static_cast<double>(known.size());
}

void chip_demodulator::equalise(size_t chips)
{
    d_chips.assign(chips, 0);
    for (size_t antenna = 0; antenna < d_branches.size(); ++antenna) {
        branch& one = d_branches[antenna];
        one.equaliser.apply(half_chips(antenna, chips), chips, d_equalised.data());
        d_kernels.add_multiple(d_equalised.data(), static_cast<float>(one.weight / d_snr), chips,
                               d_chips.data());
    }
}

/// A chip that is sampled late has more of the next in it than of the one before.
void chip_demodulator::follow_clock(size_t chips)
{
    float lateness = 0;
    for (size_t chip = 1; chip + 1 < chips; ++chip)
        lateness += std::real((d_chips[chip] - d_decided[chip]) *
                              std::conj(d_decided[chip + 1] - d_decided[chip - 1]));
    const double error = std::clamp(lateness / (detector_slope * block_chips), -0.5, 0.5) * d_step;
    d_time += d_step * static_cast<double>(chips) - clock_gain * error;
    d_step = std::clamp(d_step - clock_rate_gain * error / block_chips,
                        samples_per_chip * (1 - most_clock_error),
                        samples_per_chip * (1 + most_clock_error));
}

byte_string chip_demodulator::read(int mcs, size_t bytes)
{
    const size_t length = symbol_chips(mcs);
    const size_t symbols = 8 * bytes / symbol_bits[mcs];
    byte_string plain(bytes);
    d_decided.resize(block_chips);
    for (size_t symbol = 0, bit = 0; symbol < symbols;) {
        const size_t chips = std::min(block_chips, (symbols - symbol) * length);
        equalise(chips);
        for (size_t first = 0; first < chips; first += length, ++symbol) {
            const sample back = std::polar(1.0F, -d_phase);
            for (size_t chip = first; chip < first + length; ++chip)
                d_chips[chip] *= back;
            const symbol_phases phases = despread(mcs, &d_chips[first], d_last_symbol);
            const unsigned bits = bits_of(mcs, phases, symbol, d_last_symbol);
            d_last_symbol = phases.common;
            for (size_t i = 0; i < symbol_bits[mcs]; ++i, ++bit)
                plain[bit / 8] |= d_scrambler.descramble(bits >> i & 1) << bit % 8;

            spread(mcs, phases, &d_decided[first]);
            float error = 0;
            for (size_t chip = first; chip < first + length; ++chip)
                error += std::imag(d_chips[chip] * std::conj(d_decided[chip]));
            error = std::clamp(error / static_cast<float>(length), -1.0F, 1.0F);
            d_turn += frequency_gain * error / static_cast<float>(length);
            d_phase += phase_gain * error + d_turn * static_cast<float>(length);
        }
        d_phase = std::remainder(d_phase, static_cast<float>(2 * pi));
        follow_clock(chips);
    }
    return plain;
}

double chip_demodulator::carrier_offset_hz() const
{
    return d_frequency * sample_rate / (2 * pi);
}

} // namespace gr::softfec::wlan::dsss
