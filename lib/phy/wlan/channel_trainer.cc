// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/channel_trainer.h"

#include "base/arithmetic.h"
#include "phy/wlan/blind_training.h"

#include <cmath>
#include <limits>

namespace gr::softfec::wlan {
namespace {

// Bounds on the SNR estimate, which noise-free or empty input would push to infinity or zero.
constexpr double highest_snr = 1e6;
constexpr double lowest_snr = 0.1;
constexpr double least_power = std::numeric_limits<float>::min();

constexpr size_t symbols_to_train = 4;

double mean_power(const sample_vector& values)
{
    double sum = 0;
    for (const sample value : values)
        sum += std::norm(value);
    return std::max(sum / static_cast<double>(values.size()), least_power);
}

/// The noise on a tone grows with this.
double occupied_subchannels(const tone_plan& tones)
{
    return tones.power_tones / tones.period;
}

} // namespace

channel_smoother& channel_trainer::smoother_for(const tone_plan& tones)
{
    return d_smoothers.try_emplace(&tones, tones).first->second;
}

void channel_trainer::train_legacy()
{
    const tone_plan& tones = legacy_tones();
    const int64_t second_window = d_cursor.now.time - legacy_period;
    d_channel.gains.resize(tones.size());
    d_cursor.transform_window(tones, second_window - legacy_period, d_channel.gains.data());
    d_cursor.transform_window(tones, second_window, d_received.data());
    double difference = 0;
    for (size_t tone = 0; tone < tones.size(); ++tone) {
        difference += std::norm(d_channel.gains[tone] - d_received[tone]);
        d_channel.gains[tone] =
            (d_channel.gains[tone] + d_received[tone]) * (tones.long_training[tone] / 2);
    }
    const double power = mean_power(d_channel.gains);
    d_channel.noise =
        std::max(difference / static_cast<double>(2 * tones.size()), power / highest_snr);
    d_channel.snr = std::max(power / d_channel.noise - 0.5, lowest_snr);
    smoother_for(tones).smooth(d_channel.gains, d_channel.noise / 2);
    d_channel.tones = &tones;
    d_cursor.now.tracker = pilot_tracker(second_window + d_cursor.window_offset(), d_channel.snr);
}

void channel_trainer::train_he_signal()
{
    const tone_plan& tones = he_legacy_signal_tones();
    const size_t added = (tones.size() - d_channel.gains.size()) / 2;
    const auto scale =
        static_cast<float>(std::sqrt(tones.power_tones / d_channel.tones->power_tones));
    for (sample& gain : d_channel.gains)
        gain *= scale;
    d_channel.gains.insert(d_channel.gains.begin(), added, 0);
    d_channel.gains.resize(tones.size());
    for (const int symbols_back : {2, 1}) {
        d_cursor.transform_window(tones,
                                  d_cursor.now.time - symbols_back * legacy_symbol + long_guard,
                                  d_received.data());
        for (size_t i = 0; i < added; ++i)
            for (const size_t tone : {i, tones.size() - 1 - i})
                d_channel.gains[tone] += d_received[tone] * tones.long_training[tone] *
                                         std::polar(0.5F, -d_cursor.now.tracker.phase());
    }
    d_channel.noise *= scale * scale;
    d_channel.tones = &tones;
}

void channel_trainer::train(const packet_mode& mode, const field& data)
{
    const tone_plan& tones = training_tones(mode);
    d_cursor.widen_to(tones, data.guard);
    const int64_t window = d_cursor.now.time + training_guard(mode);
    d_channel.gains.resize(tones.size());
    d_cursor.transform_window(tones, window, d_channel.gains.data());
    d_cursor.now.tracker.advance_to(window + d_cursor.window_offset() + tones.period / 2);
    d_cursor.now.tracker.rebase();
    d_cursor.now.time = window + tones.period;

    // A beam may have raised the SNR since the preamble, or a gain control lowered the noise.
    d_channel.noise = std::min(d_channel.noise * occupied_subchannels(tones) /
                                   occupied_subchannels(*d_channel.tones),
                               mean_power(d_channel.gains) / (d_channel.snr / 2 + 1));
    remove_training(tones, data);
    d_channel.tones = data.tones;
    if (const float error = harmful_clock_error(data); error != 0) {
        d_cursor.set_clock_error(error);
        d_channel.gains.resize(tones.size());
        d_cursor.transform_window(tones, window, d_channel.gains.data());
        remove_training(tones, data);
    }
}

/// Measured on the first data symbols. At 40 ppm, the outer tones of HE at 80 MHz leak at -29 dB.
float channel_trainer::harmful_clock_error(const field& data)
{
    const auto is_harmful = [&](double error) {
        return std::pow(pi * error * data.tones->subcarriers.back(), 2) / 3 * d_channel.snr > 0.2;
    };
    constexpr double largest_allowed = 50e-6;
    if (data.tones->size() < he_tones(2).size() || !is_harmful(largest_allowed))
        return 0;
    const auto before = d_cursor.now;
    for (size_t symbol = 0; symbol < std::min(data.symbols, symbols_to_train); ++symbol)
        d_cursor.track_symbol(data, symbol, d_channel, d_received.data());
    const double error = d_cursor.now.tracker.clock_error();
    d_cursor.now = before;
    return is_harmful(error) ? static_cast<float>(error) : 0;
}

/// Turns the training symbol into the channel on the data's tones.
void channel_trainer::remove_training(const tone_plan& tones, const field& data)
{
    const auto turn_of = [&](size_t tone) {
        return tones.turns_by_subchannel ? subchannel_turn(tones.width, tones.subcarriers[tone])
                                         : 1;
    };
    if (tones.training_is_standard) {
        for (size_t tone = 0; tone < tones.size(); ++tone)
            d_channel.gains[tone] *= tones.long_training[tone] * std::conj(turn_of(tone));
    } else {
        remove_signs(tones, static_cast<float>(2 * pi * d_cursor.window_offset() / tones.period),
                     d_channel.gains);
        settle_signs(*data.tones, channel_at_pilots(data), tones, d_channel.gains);
    }
    smoother_for(tones).smooth(d_channel.gains, d_channel.noise);
    for (size_t tone = 0; tone < tones.size() && tones.width > 1; ++tone)
        d_channel.gains[tone] *= turn_of(tone);
    if (&tones != data.tones)
        smoother_for(tones).interpolate(d_channel.gains, *data.tones);
}

/// Summed over the first data symbols. The first sets the phase; the others may have drifted.
sample_vector channel_trainer::channel_at_pilots(const field& data)
{
    const std::vector<uint16_t>& pilots = data.tones->pilot_tones;
    sample_vector sums(pilots.size());
    for (size_t symbol = 0; symbol < std::min(data.symbols, symbols_to_train); ++symbol) {
        d_cursor.transform_window(
            *data.tones,
            d_cursor.now.time + static_cast<int64_t>(symbol) * data.symbol_ticks() + data.guard,
            d_received.data());
        sample drift;
        for (size_t i = 0; i < pilots.size(); ++i)
            drift += sums[i] * std::conj(d_received[pilots[i]] *= data.pilot(symbol, i));
        for (size_t i = 0; i < pilots.size(); ++i)
            sums[i] += d_received[pilots[i]] * std::polar(1.0F, std::arg(drift));
    }
    return sums;
}

void channel_trainer::describe(frame& result) const
{
    result.sample = std::max<int64_t>(d_cursor.sample_at(0), 0);
    result.samples = d_cursor.sample_at(d_cursor.now.time) - d_cursor.sample_at(0);
    result.snr_db =
        static_cast<float>(10 * std::log10(d_channel.snr * occupied_subchannels(legacy_tones())));
    result.cfo_hz = static_cast<float>(d_cursor.carrier_offset_hz());
    // The early window tilts the phase; that tilt is ours, not the channel's.
    result.channel.resize(d_channel.gains.size());
    phase_ramp(*d_channel.tones, 0,
               static_cast<float>(-2 * pi * d_cursor.window_offset() / d_channel.tones->period),
               result.channel.data());
    for (size_t tone = 0; tone < d_channel.gains.size(); ++tone)
        result.channel[tone] *= d_channel.gains[tone];
    for (size_t tone = 0; tone < d_channel.tones->size() && d_channel.tones->turns_by_subchannel &&
                          d_channel.tones->width > 1;
         ++tone)
        result.channel[tone] *=
            std::conj(subchannel_turn(d_channel.tones->width, d_channel.tones->subcarriers[tone]));
}

} // namespace gr::softfec::wlan
