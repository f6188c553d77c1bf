// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/preamble_detector.h"

#include "phy/link/strongest_tone.h"

#include <cfloat>
#include <cmath>
#include <numeric>

// Differential correlation: the phase steps from symbol to symbol are correlated with the
// preamble's. They depend neither on the level nor on the frequency offset, and survive fast
// fading. The angle of the match is a first estimate of that offset. A weak match must also pass a
// coherent test, on the periodogram of the preamble without its modulation, which refines the
// offset.
//
// Guards: preamble_detector.* and test_msdd_bursts_cross_fast_fading.

namespace gr::softfec::link {
namespace {

constexpr size_t used_symbols = preamble_symbols - settling_symbols;

/// Origins tried at once, and those after them among which a peak is followed.
constexpr size_t stride = 960;
constexpr size_t peak_reach = 32;
constexpr size_t origins = stride + 2 * peak_reach;
constexpr size_t samples_read = origins + 2 * used_symbols;

/// DC is the mean of a block and of those around it. They reach back over no more than the settling
/// symbols, since the gain control scales DC too.
constexpr size_t dc_block = 32;
constexpr size_t dc_reach = 2 * settling_symbols;
constexpr size_t dc_blocks = 2 * dc_reach / dc_block + 1;
static_assert(samples_read % dc_block == 0 && dc_reach % dc_block == 0);

// Derived: the match is 1 without noise, and 0.5 at an Es/N0 of 0 dB. Noise passes t with the
// probability exp(-191 t^2): the first at one origin in 25 000, the second at one in 1e10.
constexpr float weak_match = 0.23F;
constexpr float sure_match = 0.35F;
// Tuned on three Rayleigh echoes: the origins near a peak that are tried in its place.
constexpr size_t most_rivals = 16;
constexpr float least_rival_match = 0.14F;

/// Derived: the least share of the energy in one steady path. At one frequency, noise passes it
/// with the probability (1 - 0.13)^191 = 3e-12.
constexpr double least_coherence = 0.13;

} // namespace

preamble_detector::preamble_detector(instruction_set simd)
    : d_kernels(sample_kernels_for(simd)), d_without_dc(samples_read), d_steps(samples_read),
      d_matches(origins)
{
    for (size_t place = settling_symbols + 1; place < preamble_symbols; ++place)
        d_expected_steps.push_back(sign_at(place) * sign_at(place - 1) / (used_symbols - 1));
}

const sample* preamble_detector::without_dc(sample_history& history, int64_t first)
{
    const sample* samples = history.view(first - int64_t{dc_reach}, samples_read + 2 * dc_reach);
    std::array<sample, (samples_read + 2 * dc_reach) / dc_block> means;
    for (size_t block = 0; block < means.size(); ++block)
        means[block] = mean_of(samples + block * dc_block, dc_block);
    for (size_t block = 0; block < samples_read / dc_block; ++block)
        subtract(samples + dc_reach + block * dc_block, mean_of(&means[block], dc_blocks), dc_block,
                 &d_without_dc[block * dc_block]);
    return d_without_dc.data();
}

void preamble_detector::correlate(const sample* samples)
{
    for (size_t i = 0; i < samples_read; ++i)
        d_steps[i] = samples[i] * (1 / std::sqrt(std::norm(samples[i]) + FLT_MIN));
    for (size_t i = 0; i + 2 < samples_read; ++i)
        d_steps[i] = d_steps[i + 2] * std::conj(d_steps[i]);
    d_kernels.correlate(d_expected_steps.data(), d_expected_steps.size(), d_steps.data(), 2,
                        origins, d_matches.data());
}

std::optional<detection> preamble_detector::scan(sample_history& history)
{
    const auto weaker = [](sample a, sample b) { return std::norm(a) < std::norm(b); };
    for (;; d_position += stride) {
        const int64_t first = d_position + int64_t{2 * settling_symbols};
        if (first >= history.end() ||
            !history.settled_until(first + int64_t{samples_read + dc_reach}))
            return std::nullopt;
        const sample* samples = without_dc(history, first);
        correlate(samples);
        const sample* matches = d_matches.data();
        for (const sample* peak = matches; peak < matches + stride; ++peak) {
            if (!weaker(weak_match, *peak))
                continue;
            for (int round = 0; round < 2; ++round)
                peak = std::max_element(peak, peak + peak_reach, weaker);
            std::optional<detection> found = confirm(samples, peak - matches);
            if (!found || !found->steady)
                if (const auto nearby = steady_near(samples, peak - matches))
                    found = nearby;
            if (found) {
                d_position =
                    std::max(found->origin, d_position + (peak - matches)) + int64_t{peak_reach};
                return found;
            }
        }
    }
}

/// The product of two shifts of a maximal sequence is a third shift of it. So two echoes make a
/// false peak some symbols from the true one, which they may even weaken. Only the true one is
/// coherent.
std::optional<detection> preamble_detector::steady_near(const sample* samples, size_t peak)
{
    const size_t first = std::max(peak, 3 * peak_reach) - 3 * peak_reach;
    const size_t end = std::min(peak + 3 * peak_reach, origins);
    std::vector<size_t> rivals(end - first);
    std::iota(rivals.begin(), rivals.end(), first);
    std::partial_sort(
        rivals.begin(), rivals.begin() + most_rivals, rivals.end(),
        [&](size_t a, size_t b) { return std::norm(d_matches[a]) > std::norm(d_matches[b]); });
    for (size_t i = 0; i < most_rivals && std::abs(d_matches[rivals[i]]) > least_rival_match; ++i)
        if (const auto found = confirm(samples, rivals[i]); found && found->steady)
            return found;
    return std::nullopt;
}

std::optional<detection> preamble_detector::confirm(const sample* samples, size_t offset)
{
    // Tuned: sums of four symbols let the first estimate be half a radian a symbol out.
    constexpr size_t summed = 4;
    constexpr double widest_turn = 2;
    const double rough_frequency = std::arg(d_matches[offset]);
    std::array<sample, used_symbols> turns;
    phase_ramp(used_symbols, 0, static_cast<float>(-rough_frequency), turns.data());
    d_sums.assign(used_symbols / summed, 0);
    double energy = 0;
    for (size_t i = 0; i < used_symbols; ++i) {
        const sample value = samples[offset + 2 * i];
        d_sums[i / summed] += value * turns[i] * sign_at(settling_symbols + i);
        energy += std::norm(value);
    }
    const tone carrier = strongest_tone(d_sums, widest_turn);
    const double coherence = std::norm(carrier.total) / (used_symbols * energy);
    const bool steady = coherence > least_coherence;
    if (!steady && std::abs(d_matches[offset]) < sure_match)
        return std::nullopt;
    return detection{d_position + static_cast<int64_t>(offset),
                     rough_frequency + (steady ? carrier.frequency / summed : 0),
                     energy / used_symbols, steady,
                     1 - std::max<double>(coherence, std::abs(d_matches[offset]))};
}

} // namespace gr::softfec::link
