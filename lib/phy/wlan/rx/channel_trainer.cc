// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/channel_trainer.h"

#include "base/arithmetic.h"

#include <cmath>
#include <limits>

// Least-squares channel estimation on the long training fields (LTF), followed by channel_smoother.
// The mean of the two legacy symbols gives the channel, and their difference the noise. HT, VHT and
// HE train again on their own tones, with a symbol for each stream. The sum and the difference of
// those symbols part the streams, which inverts the standard's matrix P. A 1x or 2x HE-LTF has
// fewer tones than the data, so its estimate is interpolated.
//
// Guards: channel_trainer.*, test_every_mode_crosses_a_channel_with_echoes and test_wifi6.py.

namespace gr::softfec::wlan {
namespace {

// Bounds on the SNR estimate, which noise-free or empty input would push to infinity or zero.
constexpr double highest_snr = 1e6;
constexpr double lowest_snr = 0.1;
constexpr double least_power = std::numeric_limits<float>::min();

/// Tuned: the data symbols on which the clock's error is measured.
constexpr size_t symbols_to_train = 4;
/// Tuned: that error is undone if the outermost tone leaks this share of the noise, or 0.8 dB.
constexpr double harmful_leak = 0.2;
/// Standard: 25 ppm at each end, at 2.4 GHz (IEEE 802.11-2020, 19.3.18.6).
constexpr double largest_clock_error = 50e-6;

/// The noise on a tone grows with this.
double occupied_subchannels(const tone_plan& tones)
{
    return tones.power_tones / tones.period;
}

/// Of the two sequences that a training symbol may have, the one that leaves a smooth channel.
const std::vector<float>& signs_of(const tone_plan& tones, const sample* received)
{
    const auto smoothness = [&](const std::vector<float>& signs) {
        std::complex<double> sum;
        for (size_t tone = 1; tone < signs.size(); ++tone)
            sum += received[tone] * std::conj(received[tone - 1]) * (signs[tone] * signs[tone - 1]);
        return std::norm(sum);
    };
    return !tones.former_long_training.empty() &&
                   smoothness(tones.former_long_training) > smoothness(tones.long_training)
               ? tones.former_long_training
               : tones.long_training;
}

} // namespace

channel_trainer::channel_trainer(packet_cursor& cursor, channel_smoothers& smoothers)
    : d_cursor(cursor), d_smoothers(smoothers)
{
    d_channel.antennas = cursor.antenna_count();
    d_received.fill(sample_vector(packet_cursor::max_tones));
}

/// Null where all tones are trusted alike. The preamble is read in one subchannel, and so tells
/// nothing of a wider packet.
const float* channel_trainer::trust_on(const tone_plan& tones, size_t antenna)
{
    if (!d_interference || tones.width > 1)
        return nullptr;
    const std::vector<int>& known = legacy_tones().subcarriers;
    d_trust.clear();
    for (const int subcarrier : tones.subcarriers) {
        const long nearest = std::lround(1.0 * subcarrier * legacy_period / tones.period);
        const auto tone = std::lower_bound(known.begin(), known.end() - 1, nearest) - known.begin();
        d_trust.push_back(d_interference->trust[antenna * known.size() + tone]);
    }
    return d_trust.data();
}

void channel_trainer::set_weights()
{
    const size_t size = d_channel.tones->size();
    d_channel.is_weighted = d_interference != nullptr || d_channel.antennas > 1;
    for (size_t antenna = 0; antenna < d_channel.antennas; ++antenna) {
        const float* trust = trust_on(*d_channel.tones, antenna);
        float* weights = d_channel.weights_of(antenna);
        for (size_t tone = 0; tone < size; ++tone)
            weights[tone] = d_antenna_weights[antenna] * (trust ? trust[tone] : 1);
    }
}

void channel_trainer::train_legacy(const interference* known)
{
    d_interference = known;
    const tone_plan& tones = legacy_tones();
    const int64_t second_window = d_cursor.now.time - legacy_period;
    d_channel.reshape(tones, 1);
    d_cursor.transform_window(tones, second_window - legacy_period, d_channel.gains.data());
    d_cursor.transform_window(tones, second_window, d_received[0].data());
    std::array<double, max_antennas> noises{};
    double most_power = 0;
    double snr = 0;
    for (size_t antenna = 0; antenna < d_channel.antennas; ++antenna) {
        sample* gains = d_channel.gains_of(antenna);
        const sample* second = &d_received[0][antenna * tones.size()];
        const float* trust = trust_on(tones, antenna);
        double difference = 0;
        for (size_t tone = 0; tone < tones.size(); ++tone) {
            difference += std::norm(gains[tone] - second[tone]) * (trust ? trust[tone] : 1);
            gains[tone] = (gains[tone] + second[tone]) * (tones.long_training[tone] / 2);
        }
        if (trust)
            d_smoothers.of(tones).mend(gains, trust);
        const double power = mean_power(gains, tones.size());
        const double noise = noises[antenna] =
            std::max(difference / static_cast<double>(2 * tones.size()), power / highest_snr);
        // The mean of two symbols still holds half of the noise.
        snr += power > least_power ? std::max(power / noise - 0.5, 0.0) : 0;
        if (power > most_power) {
            most_power = power;
            d_channel.noise = noise;
        }
        d_smoothers.of(tones).smooth(gains, noise / 2);
    }
    for (size_t antenna = 0; antenna < d_channel.antennas; ++antenna)
        d_antenna_weights[antenna] =
            static_cast<float>(std::clamp(d_channel.noise / noises[antenna], 1e-12, 1e12));
    set_weights();
    d_channel.snr = std::max(snr, lowest_snr);
    d_cursor.now.tracker = pilot_tracker(second_window + d_cursor.window_offset(), d_channel.snr);
}

/// HE-SIG-A has four tones more than the L-LTF trains. L-SIG and RL-SIG carry known values there
/// (IEEE 802.11ax-2021, 27.3.11.5), whose mean gives their channel. The other tones keep the legacy
/// estimate, scaled to the power that is now shared among more.
void channel_trainer::train_he_signal()
{
    const tone_plan& tones = he_legacy_signal_tones();
    const channel_estimate legacy = d_channel;
    const size_t added = (tones.size() - legacy.tones->size()) / 2;
    const auto scale = static_cast<float>(std::sqrt(tones.power_tones / legacy.tones->power_tones));
    for (const int symbols_back : {1, 2})
        d_cursor.transform_window(tones,
                                  d_cursor.now.time - symbols_back * legacy_symbol + long_guard,
                                  d_received[symbols_back - 1].data());
    d_channel.reshape(tones, 1);
    for (size_t antenna = 0; antenna < d_channel.antennas; ++antenna)
        for (size_t tone = 0, at = antenna * tones.size(); tone < tones.size(); ++tone, ++at)
            d_channel.gains[at] = tone >= added && tone < tones.size() - added
                                      ? scale * legacy.gains_of(antenna)[tone - added]
                                      : (d_received[0][at] + d_received[1][at]) *
                                            tones.long_training[tone] *
                                            std::polar(0.5F, -d_cursor.now.tracker.phase());
    d_channel.noise *= scale * scale;
    set_weights();
}

void channel_trainer::train(const packet_mode& mode, const field& data)
{
    const tone_plan& tones = training_tones(mode);
    d_cursor.widen_to(tones, data.guard);
    d_cursor.now.tracker.advance_to(d_cursor.now.time + training_guard(mode) +
                                    d_cursor.window_offset() + tones.period / 2);
    d_cursor.now.tracker.rebase();
    const auto before = d_cursor.now;
    read_training(mode);

    // A beam may have raised the SNR since the preamble, or a gain control lowered the noise.
    double power = 0;
    for (size_t antenna = 0; antenna < d_channel.antennas; ++antenna)
        for (size_t symbol = 0; symbol < data.space_time_streams(); ++symbol)
            power += d_antenna_weights[antenna] *
                     mean_power(&d_received[symbol][antenna * tones.size()], tones.size()) /
                     data.space_time_streams();
    d_channel.noise = std::min(d_channel.noise * occupied_subchannels(tones) /
                                   occupied_subchannels(*d_channel.tones),
                               power / (d_channel.snr / 2 + 1));
    separate_streams(mode, data);
    if (const float error = harmful_clock_error(data); error != 0) {
        d_cursor.set_clock_error(error);
        d_cursor.now = before;
        retrain(mode, data);
    }
}

void channel_trainer::retrain(const packet_mode& mode, const field& data)
{
    read_training(mode);
    separate_streams(mode, data);
}

void channel_trainer::read_training(const packet_mode& mode)
{
    const tone_plan& tones = training_tones(mode);
    for (int symbol = 0; symbol < space_time_streams(mode); ++symbol)
        d_cursor.read_training(tones, training_guard(mode), d_received[symbol].data());
    if (space_time_streams(mode) > 1 && mode.format != packet_format::ht)
        align_second_symbol(tones);
}

/// A drift between the two symbols would leak each stream's channel into the other's. The pilots
/// show it, since they only change their sign.
void channel_trainer::align_second_symbol(const tone_plan& tones)
{
    std::complex<double> match;
    std::complex<double> match_moment;
    std::array<double, 3> moments{};
    for (size_t antenna = 0; antenna < d_channel.antennas; ++antenna)
        for (const size_t tone : tones.pilot_tones) {
            const size_t at = antenna * tones.size() + tone;
            const double subcarrier = tones.subcarriers[tone];
            const std::complex<double> product =
                -d_antenna_weights[antenna] * d_received[1][at] * std::conj(d_received[0][at]);
            match += product;
            match_moment += product * subcarrier;
            moments[0] += std::abs(product);
            moments[1] += std::abs(product) * subcarrier;
            moments[2] += std::abs(product) * subcarrier * subcarrier;
        }
    if (match == 0.0)
        return;
    // A regression of the phase on the subcarrier number, weighted by magnitude, gives the delay.
    const double centre = moments[1] / moments[0];
    const double spread = moments[2] - centre * moments[1] + moments[0];
    const double slope = std::imag(match_moment * std::conj(match)) / (std::abs(match) * spread);
    sample_vector ramp(tones.size());
    phase_ramp(tones, static_cast<float>(slope * centre - std::arg(match)),
               static_cast<float>(-slope), ramp.data());
    for (size_t at = 0; at < d_channel.antennas * tones.size(); ++at)
        d_received[1][at] *= ramp[at % tones.size()];
}

/// Zero unless it is worth undoing. An error e moves tone k by e k spacings, and so leaks (pi e
/// k)^2 / 3 of its power into the others: -29 dB at the edge of HE at 80 MHz, at 40 ppm.
float channel_trainer::harmful_clock_error(const field& data)
{
    const auto is_harmful = [&](double error) {
        return std::pow(pi * error * data.tones->subcarriers.back(), 2) / 3 * d_channel.snr >
               harmful_leak;
    };
    if (data.tones->size() < he_tones(2).size() || !is_harmful(largest_clock_error))
        return 0;
    const auto before = d_cursor.now;
    for (size_t symbol = 0; symbol < std::min(data.symbols, symbols_to_train); ++symbol)
        d_cursor.read_symbol(data, symbol, d_channel, d_received[0].data());
    const double error = d_cursor.now.tracker.clock_error();
    d_cursor.now = before;
    return is_harmful(error) ? static_cast<float>(error) : 0;
}

/// On the pilots of VHT and HE, `first` has the sum of both channels; their neighbours split it.
void channel_trainer::share_pilots(const tone_plan& tones, sample* first, sample* second)
{
    sample_vector sums;
    d_trust.assign(tones.size(), 1);
    for (const size_t tone : tones.pilot_tones) {
        sums.push_back(first[tone]);
        d_trust[tone] = 0;
    }
    d_smoothers.of(tones).mend(first, d_trust.data());
    d_smoothers.of(tones).mend(second, d_trust.data());
    for (size_t index = 0; index < sums.size(); ++index) {
        const size_t tone = tones.pilot_tones[index];
        const sample rest = (sums[index] - first[tone] - second[tone]) / 2.0F;
        first[tone] += rest;
        second[tone] += rest;
    }
}

/// Turns the training symbols into the channel on the data's tones.
void channel_trainer::separate_streams(const packet_mode& mode, const field& data)
{
    const tone_plan& tones = training_tones(mode);
    const size_t streams = data.space_time_streams();
    channel_smoother& smoother = d_smoothers.of(tones);
    d_channel.reshape(*data.tones, streams);
    for (size_t antenna = 0; antenna < d_channel.antennas; ++antenna) {
        sample* first = &d_received[0][antenna * tones.size()];
        sample* second = &d_received[1][antenna * tones.size()];
        const std::vector<float>& signs =
            streams == 1 ? signs_of(tones, first) : tones.long_training;
        for (size_t tone = 0; tone < tones.size(); ++tone) {
            const sample other = streams == 1 ? -first[tone] : second[tone];
            second[tone] = (first[tone] + other) * (signs[tone] / 2);
            first[tone] = (first[tone] - other) * (signs[tone] / 2);
        }
        if (streams > 1 && mode.format != packet_format::ht)
            share_pilots(tones, first, second);
        for (size_t stream = 0; stream < streams; ++stream) {
            sample* gains = stream == 0 ? first : second;
            if (const float* trust = trust_on(tones, antenna))
                smoother.mend(gains, trust);
            smoother.smooth(gains, d_channel.noise / d_antenna_weights[antenna] / streams);
            if (&tones == data.tones)
                std::copy_n(gains, tones.size(), d_channel.gains_of(antenna, stream));
            else
                smoother.interpolate(gains, *data.tones, d_channel.gains_of(antenna, stream));
        }
    }
    set_weights();
}

void channel_trainer::describe(const channel_estimate& channel, frame& result) const
{
    const tone_plan& tones = *channel.tones;
    const int64_t start = d_cursor.start_with(channel.streams);
    result.sample = std::max<int64_t>(start, 0);
    result.samples =
        d_cursor.sample_at(d_cursor.now.time) - d_cursor.sample_at(0) + std::min<int64_t>(start, 0);
    result.snr_db =
        static_cast<float>(10 * std::log10(channel.snr * occupied_subchannels(legacy_tones())));
    result.cfo_hz = static_cast<float>(d_cursor.carrier_offset_hz());
    result.subcarriers.assign(tones.subcarriers.begin(), tones.subcarriers.end());
    // The early window tilts the phase; that tilt is ours, not the channel's.
    result.channel.resize(channel.gains.size());
    sample* tilt = result.channel.data();
    phase_ramp(tones, 0, static_cast<float>(-2 * pi * d_cursor.window_offset() / tones.period),
               tilt);
    for (size_t tone = 0; tone < tones.size() && tones.turns_by_subchannel && tones.width > 1;
         ++tone)
        tilt[tone] *= std::conj(subchannel_turn(tones.width, tones.subcarriers[tone]));
    for (size_t first = channel.gains.size(); first > 0;) {
        first -= tones.size();
        for (size_t tone = 0; tone < tones.size(); ++tone)
            result.channel[first + tone] = tilt[tone] * channel.gains[first + tone];
    }
}

} // namespace gr::softfec::wlan
