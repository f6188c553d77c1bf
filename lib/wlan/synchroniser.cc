// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/synchroniser.h"

#include "common/arithmetic.h"

#include <algorithm>
#include <numeric>

namespace gr::softfec::wlan {
namespace {

using precise = std::complex<double>;

// The first long symbol is sought from here, relative to the detection's end. That end comes late
// when the start of the packet is missing or spoilt by a gain change.
constexpr int first_trial = -48;
constexpr int trials = 128;
static_assert(first_trial + trials + 2 * fft_size <= synchroniser::look_ahead);

/// The least share of the energy in the strongest path. Noise gives 1/64 on average.
constexpr double least_match = 0.13;
/// The least correlation of the two long symbols.
constexpr double least_repetition = 0.25;
/// Weaker paths cannot be told from the side lobes of the strongest.
constexpr float weakest_path = 0.1F;

/// A Hann-weighted mean, into which the tones of the short training field do not leak.
sample mean_of_short_training(const sample* end)
{
    constexpr int length = 96;
    static const auto weights = [] {
        std::array<float, length> hann{};
        for (int i = 0; i < length; ++i)
            hann[i] = static_cast<float>((1 - std::cos(2 * pi * (i + 0.5) / length)) / length);
        return hann;
    }();
    return std::inner_product(weights.begin(), weights.end(), end - length, sample());
}

/// The least-squares fit of second = turn * first + constant, over samples one symbol apart.
struct repetition {
    precise first_mean;
    precise second_mean;
    precise correlation;
    double energy = 0;

    repetition(const sample* first, int count)
    {
        const sample* second = first + fft_size;
        first_mean = std::accumulate(first, first + count, precise(), add) / (1.0 * count);
        second_mean = std::accumulate(second, second + count, precise(), add) / (1.0 * count);
        for (int i = 0; i < count; ++i) {
            const precise before = precise(first[i]) - first_mean;
            const precise after = precise(second[i]) - second_mean;
            correlation += after * std::conj(before);
            energy += (std::norm(before) + std::norm(after)) / 2;
        }
    }

    /// The receiver's DC is the part that does not turn with the signal. Unlike a mean, this leaves
    /// out the transmitter's carrier leak. It is vague only where the frequency offset is a whole
    /// number of subcarriers, and there DC falls on a single one; `guess` then decides.
    sample dc(sample guess) const
    {
        const precise turn = correlation / std::abs(correlation);
        const precise lever = 1.0 - turn;
        const precise unexplained = second_mean - turn * first_mean - lever * precise(guess);
        return guess + sample(unexplained * std::conj(lever) / (std::norm(lever) + 0.1));
    }

    static precise add(precise sum, sample value) { return sum + precise(value); }
};

} // namespace

int synchronisation::window_offset(int guard) const
{
    // Echoes too weak to see mostly come late, so they get most of the spare guard.
    const int spare = std::max(guard - (last_path - first_path), 0);
    return first_path - (3 * spare + 4) / 8;
}

synchroniser::synchroniser(fourier_transform& transform)
    : d_folded(trials + fft_size), d_delay_profile(trials)
{
    const sample* symbol =
        transform.synthesise(legacy_tones(), legacy_tones().long_training.data());
    d_training.assign(symbol, symbol + fft_size);
}

std::optional<synchronisation> synchroniser::find_timing(const sample* at_end,
                                                         const detection& found, sample dc)
{
    // Adding each sample to the one a symbol later matches both long symbols in one correlation.
    std::array<float, trials + fft_size> real;
    std::array<float, trials + fft_size> imag;
    const auto step = sample(std::polar(1.0, -found.frequency));
    const auto symbol_turn = sample(std::polar(1.0, -found.frequency * fft_size));
    const sample* first = at_end + first_trial;
    sample turn = 1;
    for (size_t i = 0; i < d_folded.size(); ++i, turn *= step) {
        d_folded[i] = (first[i] - dc + (first[i + fft_size] - dc) * symbol_turn) * turn;
        real[i] = d_folded[i].real();
        imag[i] = d_folded[i].imag();
    }
    for (int trial = 0; trial < trials; trial += 16) {
        std::array<float, 16> along{};
        std::array<float, 16> across{};
        for (int tap = 0; tap < fft_size; ++tap) {
            const sample weight = d_training[tap];
#pragma omp simd
            for (int i = 0; i < 16; ++i) {
                along[i] +=
                    real[trial + tap + i] * weight.real() + imag[trial + tap + i] * weight.imag();
                across[i] +=
                    imag[trial + tap + i] * weight.real() - real[trial + tap + i] * weight.imag();
            }
        }
        for (int i = 0; i < 16; ++i)
            d_delay_profile[trial + i] = along[i] * along[i] + across[i] * across[i];
    }

    const auto strongest = std::max_element(d_delay_profile.begin(), d_delay_profile.end());
    const int peak = static_cast<int>(strongest - d_delay_profile.begin());
    const double energy =
        std::accumulate(&d_folded[peak], &d_folded[peak + fft_size], 0.0,
                        [](double sum, sample value) { return sum + std::norm(value); });
    if (*strongest <= least_match * fft_size * energy)
        return std::nullopt;

    const int64_t start =
        found.end + first_trial + peak - long_training_guard - short_training_samples;
    synchronisation timing{start, 0, 0, found.frequency, dc};
    const double noise = energy - *strongest / fft_size;
    const double least_path = std::max<double>(weakest_path * *strongest, 6 * noise);
    for (int trial = std::max(peak - long_guard, 0); trial < std::min(peak + long_guard, trials);
         ++trial) {
        if (d_delay_profile[trial] > least_path) {
            timing.first_path = std::min(timing.first_path, trial - peak);
            timing.last_path = std::max(timing.last_path, trial - peak);
        }
    }
    return timing;
}

std::optional<synchronisation> synchroniser::synchronise(sample_history& history,
                                                         const detection& found)
{
    const sample* at_end =
        history.view(found.end - look_behind, look_behind + look_ahead) + look_behind;
    auto result =
        find_timing(at_end, found, mean_of_short_training(at_end - short_training_period));
    if (!result)
        return std::nullopt;

    const sample* long_training = at_end + (result->start + short_training_samples - found.end);
    const int margin = 4;
    const repetition fit(long_training + long_guard - margin, fft_size + long_guard);
    if (std::abs(fit.correlation) <= least_repetition * fit.energy)
        return std::nullopt;
    result->frequency +=
        std::arg(fit.correlation * std::polar(1.0, -found.frequency * fft_size)) / fft_size;
    result->dc = fit.dc(mean_of_short_training(long_training - margin));
    return result;
}

} // namespace gr::softfec::wlan
