// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/header_search.h"

#include "base/arithmetic.h"
#include "dsp/phase_track.h"

#include <utility>

// Frame synchronisation on the PLHEADER (EN 302 307-1, 5.5.2), in two stages. The first correlates
// with each half of the 26-symbol start of frame (SOF), and adds their powers, which tolerates a
// frequency offset. The second is a generalised likelihood ratio test on all 90 symbols. For each
// frequency of a grid, a Walsh-Hadamard transform correlates with all the words of the PLS code at
// once, and the SOF gives their sign. Both stages divide by the energy, so their false alarms do
// not depend on the level.
//
// Guards: dvbs2_header.* and test_the_lowest_rates.

namespace gr::softfec::dvbs2 {
namespace {

/// Standard: the PLS code has a word for each MODCOD (5.5.2).
constexpr size_t words = 32;
/// Derived: in noise, the first stage's measure is 13 Beta(2, 24), and passes this at one place in
/// 45. A header at -2.35 dB gives 5.4 on average. About one in 20 is then missed, which only delays
/// the lock.
constexpr double least_start_fit = 2.7;
/// Derived: half of this step is a fifth of a cycle over the header, and costs 0.6 dB.
constexpr double coarse_step = 0.4 / header_symbols;
// Tuned: the finer grid, in cycles a symbol, reaches nearly to the next coarse step.
constexpr double fine_step = 1e-4;
constexpr int fine_steps = 39;

/// Never zero.
float header_energy(const sample* symbols)
{
    return static_cast<float>(header_symbols * mean_power(symbols, header_symbols));
}

/// The header's code is a Hadamard code, so this correlates with all of its words.
void walsh_hadamard(std::array<sample, words>& values)
{
    for (size_t half = 1; half < words; half *= 2)
        for (size_t i = 0; i < words; ++i)
            if ((i & half) == 0)
                values[i] += std::exchange(values[i + half], values[i] - values[i + half]);
}

} // namespace

header_search::header_search() : d_plain(header_of(mode_numbered(0)))
{
    for (sample& symbol : d_plain)
        symbol = std::conj(symbol);
}

std::vector<size_t> header_search::likely_starts(const sample* symbols, size_t count,
                                                 double frequency) const
{
    // Two halves, each short enough for the carrier to stand still.
    constexpr size_t half = start_symbols / 2;
    std::vector<float> fit(count);
    sample_vector sums(count);
    for (size_t first = 0; first < start_symbols; first += half) {
        std::fill(sums.begin(), sums.end(), 0);
        for (size_t j = first; j < first + half; ++j) {
            const sample factor =
                d_plain[j] * std::polar(1.0F, static_cast<float>(-2 * pi * frequency * j));
            for (size_t i = 0; i < count; ++i)
                sums[i] += symbols[i + j] * factor;
        }
        for (size_t i = 0; i < count; ++i)
            fit[i] += std::norm(sums[i]);
    }
    std::vector<size_t> starts;
    double energy = energy_of(symbols, start_symbols);
    for (size_t i = 0; i < count; ++i) {
        if (fit[i] > least_start_fit * energy && fit[i] > 0)
            starts.push_back(i);
        energy += std::norm(symbols[i + start_symbols]) - std::norm(symbols[i]);
    }
    return starts;
}

header header_search::read(const sample* symbols, double frequency, double reach) const
{
    const float energy = header_energy(symbols);
    const auto steps = static_cast<int>(reach / coarse_step);
    header best;
    for (int trial = -steps; trial <= steps; ++trial) {
        std::array<sample, header_symbols> plain{};
        phase_ramp(plain.size(), 0, static_cast<float>(-2 * pi * (frequency + trial * coarse_step)),
                   plain.data());
        for (size_t i = 0; i < plain.size(); ++i)
            plain[i] *= symbols[i] * d_plain[i];
        const sample start =
            std::accumulate(plain.begin(), plain.begin() + start_symbols, sample{});
        for (const bool has_pilots : {false, true}) {
            std::array<sample, words> fits{};
            for (size_t i = 0; i < words; ++i)
                fits[i] = plain[start_symbols + 2 * i] +
                          plain[start_symbols + 2 * i + 1] * (has_pilots ? -1.0F : 1.0F);
            walsh_hadamard(fits);
            for (size_t word = 0; word < words; ++word) {
                const bool is_short = (start * std::conj(fits[word])).real() < 0;
                const float fit =
                    std::norm(is_short ? start - fits[word] : start + fits[word]) / energy;
                if (fit > best.fit)
                    best = {{static_cast<int>(word), is_short, has_pilots},
                            frequency + trial * coarse_step,
                            fit};
            }
        }
    }
    // The first bit of the MODCOD picks the fastest row.
    int modcod = 0;
    for (int bit = 0; bit < 5; ++bit)
        modcod = 2 * modcod + (best.announced.modcod >> bit & 1);
    best.announced.modcod = modcod;
    return best;
}

header header_search::measure(const sample* symbols, const header& rough)
{
    const auto sent = header_of(rough.announced);
    sample_vector plain(header_symbols);
    for (size_t i = 0; i < plain.size(); ++i)
        plain[i] = symbols[i] * std::conj(sent[i]);
    const std::vector<float> powers = powers_at(plain, rough.frequency, fine_step, fine_steps);
    const auto best = std::max_element(powers.begin(), powers.end());
    return {rough.announced,
            rough.frequency + fine_step * static_cast<double>(best - powers.begin() - fine_steps),
            *best / header_energy(symbols)};
}

} // namespace gr::softfec::dvbs2
