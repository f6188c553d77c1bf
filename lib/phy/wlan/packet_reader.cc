// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/packet_reader.h"

#include "base/arithmetic.h"
#include "phy/wlan/blind_training.h"

#include <cmath>
#include <cstring>
#include <limits>
#include <tuple>
#include <utility>

namespace gr::softfec::wlan {
namespace {

// Bounds on the SNR estimate, which noise-free or empty input would push to infinity or zero.
constexpr double highest_snr = 1e6;
constexpr double lowest_snr = 0.1;
constexpr double least_power = std::numeric_limits<float>::min();

constexpr size_t max_tones = 1024;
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

packet_reader::packet_reader(sample_history& history, fourier_transform& transform, int width,
                             instruction_set simd)
    : d_history(history), d_transform(transform), d_width(width),
      d_kernels(sample_kernels_for(simd)), d_received(max_tones), d_drift(max_tones),
      d_data(max_tones), d_data_gains(max_tones)
{
    for (const auto scheme : {modulation::bpsk, modulation::qpsk, modulation::qam16,
                              modulation::qam64, modulation::qam256, modulation::qam1024})
        d_demappers.try_emplace(scheme, scheme, demapping::max_log, simd);
    // Planning can take long enough to overflow a radio.
    for (const int ltf_size : {1, 2, 4}) {
        transform.forward_input(ltf_size * legacy_period * width);
        if (width > 1)
            transform.inverse_input(ltf_size * legacy_period * width);
    }
}

channel_smoother& packet_reader::smoother_for(const tone_plan& tones)
{
    return d_smoothers.try_emplace(&tones, tones).first->second;
}

/// A packet lies in an aligned group of subchannels.
void packet_reader::tune_to(int packet_width)
{
    const int lowest = d_sync.subchannel / packet_width * packet_width;
    d_centre = pi * (2 * lowest + packet_width - d_width) / d_width;
    d_derotation.clear();
}

void packet_reader::transform_window(const tone_plan& tones, int64_t time, sample* by_tone)
{
    const size_t size = tones.period * d_width;
    const double frequency = d_centre + d_offset;
    if (d_derotation.size() < size) {
        d_derotation.resize(size);
        phase_ramp(size, 0, static_cast<float>(-frequency), d_derotation.data());
    }
    const sample* samples = d_history.view(d_sync.start + time * d_width, size);
    sample* window = d_transform.forward_input(size);
    std::transform(samples, samples + size, window,
                   [dc = d_sync.dc](sample value) { return value - dc; });
    const double phase = std::remainder(-frequency * static_cast<double>(time * d_width), 2 * pi);
    d_kernels.multiply(window, d_derotation.data(), std::polar(1.0F, static_cast<float>(phase)),
                       size, window);
    if (d_clock_error != 0)
        d_transform.unstretch(size, d_clock_error);
    d_transform.analyse(tones, d_width, by_tone);
}

void packet_reader::begin(const synchronisation& sync)
{
    d_sync = sync;
    d_time = preamble_ticks;
    d_window_offset = sync.window_offset(long_guard);
    d_offset = sync.frequency;
    d_clock_error = 0;
    tune_to(1);

    const tone_plan& tones = legacy_tones();
    const int64_t second_window = d_time - legacy_period + d_window_offset;
    d_channel.resize(tones.size());
    transform_window(tones, second_window - legacy_period, d_channel.data());
    transform_window(tones, second_window, d_received.data());
    double difference = 0;
    for (size_t tone = 0; tone < tones.size(); ++tone) {
        difference += std::norm(d_channel[tone] - d_received[tone]);
        d_channel[tone] = (d_channel[tone] + d_received[tone]) * (tones.long_training[tone] / 2);
    }
    const double power = mean_power(d_channel);
    d_noise = std::max(difference / static_cast<double>(2 * tones.size()), power / highest_snr);
    d_snr = std::max(power / d_noise - 0.5, lowest_snr);
    smoother_for(tones).smooth(d_channel, d_noise / 2);
    d_tones = &tones;
    d_tracker = pilot_tracker(second_window, d_snr);
}

void packet_reader::train_he_signal()
{
    const tone_plan& tones = he_legacy_signal_tones();
    const size_t added = (tones.size() - d_channel.size()) / 2;
    const auto scale = static_cast<float>(std::sqrt(tones.power_tones / d_tones->power_tones));
    for (sample& gain : d_channel)
        gain *= scale;
    d_channel.insert(d_channel.begin(), added, 0);
    d_channel.resize(tones.size());
    for (const int symbols_back : {2, 1}) {
        transform_window(tones,
                         d_time - symbols_back * legacy_symbol + long_guard + d_window_offset,
                         d_received.data());
        for (size_t i = 0; i < added; ++i)
            for (const size_t tone : {i, tones.size() - 1 - i})
                d_channel[tone] += d_received[tone] * tones.long_training[tone] *
                                   std::polar(0.5F, -d_tracker.phase());
    }
    d_noise *= scale * scale;
    d_tones = &tones;
}

void packet_reader::train(const packet_mode& mode, const field& data)
{
    const tone_plan& tones = training_tones(mode);
    // What the pilots added to the frequency holds only for their own subchannel.
    if (tones.width == 1)
        d_offset += d_tracker.frequency() / d_width;
    tune_to(tones.width);
    d_window_offset = d_sync.window_offset(data.guard);
    const int64_t window = d_time + training_guard(mode) + d_window_offset;
    d_channel.resize(tones.size());
    transform_window(tones, window, d_channel.data());
    d_tracker.advance_to(window + tones.period / 2);
    d_tracker.rebase();
    skip(training_guard(mode) + tones.period);

    // A beam may have raised the SNR since the preamble, or a gain control lowered the noise.
    d_noise = std::min(d_noise * occupied_subchannels(tones) / occupied_subchannels(*d_tones),
                       mean_power(d_channel) / (d_snr / 2 + 1));
    remove_training(tones, data);
    d_tones = data.tones;
    if ((d_clock_error = harmful_clock_error(data)) != 0) {
        d_channel.resize(tones.size());
        transform_window(tones, window, d_channel.data());
        remove_training(tones, data);
    }
}

/// Measured on the first data symbols. At 40 ppm, the outer tones of HE at 80 MHz leak at -29 dB.
float packet_reader::harmful_clock_error(const field& data)
{
    const auto is_harmful = [&](double error) {
        return std::pow(pi * error * data.tones->subcarriers.back(), 2) / 3 * d_snr > 0.2;
    };
    constexpr double largest_allowed = 50e-6;
    if (data.tones->size() < he_tones(2).size() || !is_harmful(largest_allowed))
        return 0;
    const auto before = std::pair(d_time, d_tracker);
    for (size_t symbol = 0; symbol < std::min(data.symbols, symbols_to_train); ++symbol)
        track_symbol(data, symbol);
    const double error = d_tracker.clock_error();
    std::tie(d_time, d_tracker) = before;
    return is_harmful(error) ? static_cast<float>(error) : 0;
}

/// Turns the training symbol in d_channel into the channel on the data's tones.
void packet_reader::remove_training(const tone_plan& tones, const field& data)
{
    const auto turn_of = [&](size_t tone) {
        return tones.turns_by_subchannel ? subchannel_turn(tones.width, tones.subcarriers[tone])
                                         : 1;
    };
    if (tones.training_is_standard) {
        for (size_t tone = 0; tone < tones.size(); ++tone)
            d_channel[tone] *= tones.long_training[tone] * std::conj(turn_of(tone));
    } else {
        remove_signs(tones, static_cast<float>(2 * pi * d_window_offset / tones.period), d_channel);
        settle_signs(*data.tones, channel_at_pilots(data), tones, d_channel);
    }
    smoother_for(tones).smooth(d_channel, d_noise);
    for (size_t tone = 0; tone < tones.size() && tones.width > 1; ++tone)
        d_channel[tone] *= turn_of(tone);
    if (&tones != data.tones)
        smoother_for(tones).interpolate(d_channel, *data.tones);
}

/// Summed over the first data symbols. The first sets the phase; the others may have drifted.
sample_vector packet_reader::channel_at_pilots(const field& data)
{
    const std::vector<uint16_t>& pilots = data.tones->pilot_tones;
    sample_vector sums(pilots.size());
    for (size_t symbol = 0; symbol < std::min(data.symbols, symbols_to_train); ++symbol) {
        transform_window(*data.tones,
                         d_time + static_cast<int64_t>(symbol) * data.symbol_ticks() + data.guard +
                             d_window_offset,
                         d_received.data());
        sample drift;
        for (size_t i = 0; i < pilots.size(); ++i)
            drift += sums[i] * std::conj(d_received[pilots[i]] *= data.pilot(symbol, i));
        for (size_t i = 0; i < pilots.size(); ++i)
            sums[i] += d_received[pilots[i]] * std::polar(1.0F, std::arg(drift));
    }
    return sums;
}

/// Leaves the symbol in d_received, and returns the slip of its window.
int packet_reader::track_symbol(const field& description, size_t symbol)
{
    const tone_plan& tones = *description.tones;
    const int64_t window = d_time + description.guard + d_window_offset;
    d_tracker.advance_to(window + tones.period / 2);
    const int slip = d_tracker.window_slip();
    transform_window(tones, window + slip, d_received.data());
    d_tracker.observe(description, symbol, d_received.data(), d_channel.data(), d_noise, slip);
    skip(description.symbol_ticks());
    return slip;
}

void packet_reader::read_symbol(const field& description, size_t symbol,
                                const qam_demapper& demapper, float* out)
{
    const tone_plan& tones = *description.tones;
    const int slip = track_symbol(description, symbol);
    phase_ramp(tones, d_tracker.phase(), d_tracker.slope(tones, slip), d_drift.data());
    const sample axis = description.is_imaginary(symbol) ? sample(0, 1) : 1;
    d_kernels.multiply(d_channel.data(), d_drift.data(), axis, tones.size(), d_drift.data());
    const std::vector<uint16_t>& order = description.data_tones();
    for (size_t i = 0; i < order.size(); ++i) {
        std::memcpy(&d_data[i], &d_received[order[i]], sizeof(sample));
        std::memcpy(&d_data_gains[i], &d_drift[order[i]], sizeof(sample));
    }
    demapper.demap(d_data.data(), d_data_gains.data(), order.size(),
                   static_cast<float>(std::max(d_noise, least_power)), out);
}

const float* packet_reader::read(const field& description)
{
    grow(d_soft_bits, description.coded_bits());
    const qam_demapper& demapper = d_demappers.at(description.scheme);
    for (size_t symbol = 0; symbol < description.symbols; ++symbol)
        read_symbol(description, symbol, demapper,
                    &d_soft_bits[symbol * description.coded_bits_per_symbol()]);
    return d_soft_bits.data();
}

const float* packet_reader::peek(const field& description)
{
    const auto before = std::pair(d_time, d_tracker);
    const float* soft_bits = read(description);
    std::tie(d_time, d_tracker) = before;
    return soft_bits;
}

void packet_reader::describe(frame& result) const
{
    result.sample = std::max<int64_t>(d_sync.start, 0);
    result.samples = d_time * d_width;
    result.snr_db =
        static_cast<float>(10 * std::log10(d_snr * occupied_subchannels(legacy_tones())));
    result.cfo_hz =
        static_cast<float>((d_offset * d_width + d_tracker.frequency()) * sample_rate / (2 * pi));
    // The early window tilts the phase; that tilt is ours, not the channel's.
    result.channel.resize(d_channel.size());
    phase_ramp(*d_tones, 0, static_cast<float>(-2 * pi * d_window_offset / d_tones->period),
               result.channel.data());
    d_kernels.multiply(d_channel.data(), result.channel.data(), 1, d_channel.size(),
                       result.channel.data());
    for (size_t tone = 0;
         tone < d_tones->size() && d_tones->turns_by_subchannel && d_tones->width > 1; ++tone)
        result.channel[tone] *=
            std::conj(subchannel_turn(d_tones->width, d_tones->subcarriers[tone]));
}

} // namespace gr::softfec::wlan
