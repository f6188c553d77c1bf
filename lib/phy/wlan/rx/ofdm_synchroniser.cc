// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/ofdm_synchroniser.h"

#include "phy/wlan/format/field.h"

#include <cfloat>
#include <cmath>
#include <functional>
#include <numeric>

// Fine timing by a matched filter for the long training field (L-LTF), through an FFT. Its output
// is the power delay profile. The strongest path gives the packet's start, and the spread of the
// paths places the FFT window in the guard interval. The phase between the two long symbols gives
// the fine frequency offset (Moose), and the same fit gives DC. A detection stands only if it
// passes both the matched filter and that repetition.
//
// Guards: ofdm_synchroniser.*, test_random_multipath and
// test_packets_are_found_without_their_short_training.

namespace gr::softfec::wlan {
namespace {

using precise = std::complex<double>;

/// Tuned: the first long symbol is sought from here, in ticks from the detection's end. That end
/// comes late when the start of the packet is missing or spoilt by a gain change.
constexpr int first_trial = -48;

/// Derived: the least correlation of the two long symbols, in a 20 MHz channel. Noise passes it
/// with the probability exp(-80 x 0.25^2) = 0.7%.
constexpr double least_repetition = 0.25;
/// Tuned: weaker paths cannot be told from the side lobes of the strongest.
constexpr float weakest_path = 0.1F;
/// Derived: a path has so many times the noise, which noise itself has at one delay in exp(6) =
/// 400.
constexpr int path_over_noise = 6;
/// Tuned: twice that with several antennas, since the noise may all be that of a poor one.
constexpr int path_over_joint_noise = 12;
/// Tuned: the ticks of the short training field over which DC is averaged, six of its periods.
constexpr int dc_ticks = 96;
/// Tuned: the weight of that average, beside the fit on the long training field.
constexpr double dc_guess_weight = 0.1;

/// Derived: the least share of the energy in the strongest path, over so many subchannels and
/// antennas. In noise, 64 x looks times that share is about Gamma(looks). For up to four looks,
/// this line follows what that passes at one delay in 5000.
double least_match(size_t looks)
{
    return (5.9 + 2.4 * looks) / (legacy_period * looks);
}

/// Tuned: without the short training field, more frequencies are tried and less speaks for a
/// packet.
constexpr double caution_without_short_training = 1.6;

/// The least-squares fit of second = turn * first + constant, over samples one symbol apart.
struct repetition {
    precise first_mean;
    precise second_mean;
    precise correlation;
    double energy = 0;

    repetition(const sample* first, int lag, int count)
    {
        const sample* second = first + lag;
        const sample early = mean_of(first, count);
        const sample late = mean_of(second, count);
        const auto* before = reinterpret_cast<const float*>(first);
        const auto* after = reinterpret_cast<const float*>(second);
        float along = 0;
        float across = 0;
        float both = 0;
#pragma omp simd reduction(+ : along, across, both)
        for (int i = 0; i < count; ++i) {
            const float a = before[2 * i] - early.real();
            const float b = before[2 * i + 1] - early.imag();
            const float c = after[2 * i] - late.real();
            const float d = after[2 * i + 1] - late.imag();
            along += a * c + b * d;
            across += a * d - b * c;
            both += a * a + b * b + c * c + d * d;
        }
        first_mean = early;
        second_mean = late;
        correlation = {along, across};
        energy = both / 2;
    }

    /// The receiver's DC is the part that does not turn with the signal. Unlike a mean, this leaves
    /// out the transmitter's carrier leak. It is vague only where the frequency offset is a whole
    /// number of subcarriers, and there DC falls on a single one; `guess` then decides.
    sample dc(sample guess) const
    {
        const precise turn = correlation / std::abs(correlation);
        const precise lever = 1.0 - turn;
        const precise unexplained = second_mean - turn * first_mean - lever * precise(guess);
        return guess +
               sample(unexplained * std::conj(lever) / (std::norm(lever) + dc_guess_weight));
    }
};

/// How far after the peak of a delay profile faint echoes go on. No one of them stands out, but
/// beyond the guard interval they set a floor to the SNR of the faster modes.
int faint_reach(const float* profile, int peak, int trials)
{
    // Tuned on TDL-C at 300 ns: so many delays count together, against the strongest path and
    // against the profile well before it. Derived: from the fifth delay on, the side lobes of 52
    // tones lie below the first limit.
    constexpr int group = 4;
    constexpr int first_delay = 5;
    constexpr float least_share = 0.005F;
    constexpr float least_over_floor = 4;
    constexpr int lead = 24;
    if (peak < lead || peak + long_guard + group > trials)
        return 0;
    const float* at_peak = profile + peak;
    const float floor = std::accumulate(at_peak - lead, at_peak - lead / 2, 0.0F) * 2 / lead;
    const float least = group * std::max(least_share * *at_peak, least_over_floor * floor);
    for (int delay = long_guard; delay >= first_delay; --delay)
        if (std::accumulate(at_peak + delay, at_peak + delay + group, 0.0F) > least)
            return delay;
    return 0;
}

} // namespace

int synchronisation::window_offset(int guard) const
{
    // Tuned: echoes too weak to see mostly come late, so they get 5/8 of the spare guard.
    const int spare = std::max(guard - (std::max(last_path, last_faint_path) - first_path), 0);
    return first_path - (3 * spare + 4) / 8;
}

ofdm_synchroniser::ofdm_synchroniser(fourier_transform& transform,
                                     const receiver_settings& settings)
    : d_transform(transform), d_kernels(sample_kernels_for(settings.simd)),
      d_width(width_of(settings.bandwidth_mhz)), d_is_narrow(settings.bandwidth_mhz < 20),
      d_hann(dc_ticks * d_width),
      d_folded(settings.antennas, sample_vector((trials + legacy_period) * d_width)),
      d_profiles(d_width)
{
    static_assert(first_trial + trials + 2 * legacy_period <= look_ahead);
    const tone_plan& tones = legacy_tones();
    const sample_vector by_tone(tones.long_training.begin(), tones.long_training.end());
    sample* padded = transform.forward_input(correlation_size);
    std::fill_n(padded, correlation_size, 0);
    std::copy_n(transform.synthesise(tones, 1, by_tone.data()), legacy_period, padded);
    const sample* spectrum = transform.forward(correlation_size);
    for (int bin = 0; bin < correlation_size; ++bin)
        d_matched_spectrum.push_back(std::conj(spectrum[bin]) /
                                     static_cast<float>(correlation_size * d_width));
    transform.inverse_input(correlation_size);

    const auto length = static_cast<double>(d_hann.size());
    for (size_t i = 0; i < d_hann.size(); ++i)
        d_hann[i] = static_cast<float>((1 - std::cos(2 * pi * (i + 0.5) / length)) / length);
}

/// A Hann-weighted mean, into which the tones of the short training field do not leak.
sample ofdm_synchroniser::mean_before(const sample* end) const
{
    const auto* parts = reinterpret_cast<const float*>(end - d_hann.size());
    float real = 0;
    float imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
    for (size_t i = 0; i < d_hann.size(); ++i) {
        real += d_hann[i] * parts[2 * i];
        imaginary += d_hann[i] * parts[2 * i + 1];
    }
    return {real, imaginary};
}

/// Adding each sample to the one a symbol later matches both long symbols in one correlation.
void ofdm_synchroniser::fold(const sample* first, double frequency, sample dc,
                             sample_vector& folded)
{
    const int lag = legacy_period * d_width;
    const sample symbol_turn(std::polar(1.0, -frequency * lag));
    subtract(first, dc + dc * symbol_turn, folded.size(), folded.data());
    d_kernels.add_multiple(first + lag, symbol_turn, folded.size(), folded.data());
    // Antennas may differ in their gains.
    const double energy = d_folded.size() == 1 ? 1 : energy_of(folded.data(), folded.size());
    d_kernels.turn(folded.data(), static_cast<float>(1 / std::sqrt(energy + FLT_MIN)),
                   std::polar(1.0F, static_cast<float>(-frequency)), folded.size(), folded.data());
}

/// Adds to the profiles.
void ofdm_synchroniser::correlate(const sample_vector& folded)
{
    const int size = correlation_size * d_width;
    sample* padded = d_transform.forward_input(size);
    std::fill(std::copy(folded.begin(), folded.end(), padded), padded + size, 0);
    const sample* spectrum = d_transform.forward(size);
    constexpr int half = correlation_size / 2;
    for (int subchannel = 0; subchannel < d_width; ++subchannel) {
        const int centre = size + (2 * subchannel + 1 - d_width) * half;
        sample* product = d_transform.inverse_input(correlation_size);
        d_kernels.multiply(spectrum + centre % size, d_matched_spectrum.data(), 1, half, product);
        d_kernels.multiply(spectrum + (centre - half) % size, &d_matched_spectrum[half], 1, half,
                           product + half);
        const sample* matches = d_transform.inverse(correlation_size);
        for (int trial = 0; trial < trials; ++trial)
            d_profiles[subchannel][trial] += std::norm(matches[trial]);
    }
}

ofdm_synchroniser::candidate ofdm_synchroniser::find_timing(const detection& found,
                                                            double frequency)
{
    synchronisation timing{0, 0, 0, 0, frequency, {}};
    std::fill(d_profiles.begin(), d_profiles.end(), delay_profile{});
    for (size_t antenna = 0; antenna < d_folded.size(); ++antenna) {
        const int end = found.by_long_training ? 2 * legacy_period : -short_training_period;
        timing.dc[antenna] = mean_before(d_at_end[antenna] + end * d_width);
        fold(d_at_end[antenna] + first_trial * d_width, frequency, timing.dc[antenna],
             d_folded[antenna]);
        correlate(d_folded[antenna]);
    }
    delay_profile total{};
    for (const delay_profile& profile : d_profiles)
        std::transform(profile.begin(), profile.end(), total.begin(), total.begin(), std::plus<>());
    const auto* strongest = std::max_element(total.begin(), total.end());
    const int peak = static_cast<int>(strongest - total.begin());
    double energy = 0;
    for (const sample_vector& folded : d_folded)
        energy += energy_of(&folded[peak * d_width], legacy_period * d_width) / d_width;

    timing.start =
        found.end + (first_trial + peak - long_training_guard - short_training_ticks) * d_width;
    const double noise = energy - *strongest / legacy_period;
    const double least_path =
        std::max<double>(weakest_path * *strongest,
                         (d_folded.size() > 1 ? path_over_joint_noise : path_over_noise) * noise);
    for (int trial = std::max(peak - long_guard, 0); trial < std::min(peak + long_guard, trials);
         ++trial) {
        if (total[trial] > least_path) {
            timing.first_path = std::min(timing.first_path, trial - peak);
            timing.last_path = std::max(timing.last_path, trial - peak);
        }
    }
    timing.last_faint_path = faint_reach(total.data(), peak, trials);
    const auto strength = [&](int subchannel) {
        const float* at_peak = &d_profiles[subchannel][peak];
        return std::accumulate(at_peak + timing.first_path, at_peak + timing.last_path + 1, 0.0);
    };
    for (int subchannel = 1; subchannel < d_width; ++subchannel)
        if (strength(subchannel) > strength(timing.subchannel))
            timing.subchannel = subchannel;
    return {timing, *strongest / (legacy_period * energy)};
}

/// Measures the frequency and DC on the two long symbols. False if they are not alike.
bool ofdm_synchroniser::refine(synchronisation& timing, const detection& found)
{
    const int margin = 4 * d_width;
    const int lag = legacy_period * d_width;
    precise turn;
    precise likeness;
    for (size_t antenna = 0; antenna < d_folded.size(); ++antenna) {
        const sample* long_training =
            d_at_end[antenna] + (timing.start - found.end) + short_training_ticks * d_width;
        const repetition fit(long_training + long_guard * d_width - margin, lag,
                             legacy_symbol * d_width);
        if (fit.correlation == precise())
            continue;
        likeness += fit.correlation / fit.energy;
        // Each antenna counts by its SNR, up to 40 dB.
        turn += fit.correlation / (1.0001 * fit.energy - std::abs(fit.correlation));
        timing.dc[antenna] = fit.dc(found.by_long_training ? sample(fit.second_mean)
                                                           : mean_before(long_training - margin));
    }
    timing.frequency += std::arg(turn * std::polar(1.0, -timing.frequency * lag)) / lag;
    return std::abs(likeness) > least_repetition * std::sqrt(1.0 * d_folded.size() / d_width);
}

std::optional<synchronisation> ofdm_synchroniser::synchronise(antennas& input,
                                                              const detection& found)
{
    for (size_t antenna = 0; antenna < input.count(); ++antenna)
        d_at_end[antenna] = input.view(antenna, found.end - look_behind * d_width,
                                       (look_behind + look_ahead) * d_width) +
                            look_behind * d_width;
    // A repetition tells the frequency only to within a turn for each period. In a narrow channel,
    // crystals can be further apart than even the short period allows.
    const int period = found.by_long_training ? legacy_period : short_training_period;
    const int aliases = found.by_long_training ? 2 : d_is_narrow ? 1 : 0;
    std::optional<synchronisation> best;
    double to_beat = least_match(d_width * input.count()) *
                     (found.by_long_training ? caution_without_short_training : 1);
    for (int alias = -aliases; alias <= aliases; ++alias) {
        const auto [timing, match] =
            find_timing(found, found.frequency + 2 * pi * alias / (period * d_width));
        if (match > to_beat) {
            to_beat = match;
            best = timing;
        }
    }
    return best && refine(*best, found) ? best : std::nullopt;
}

} // namespace gr::softfec::wlan
