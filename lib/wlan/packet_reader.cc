// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/packet_reader.h"

#include "common/arithmetic.h"
#include "wlan/phase_ramp.h"

#include <algorithm>
#include <limits>

namespace gr::softfec::wlan {
namespace {

// Bounds on the SNR estimate, which noise-free or empty input would push to infinity or zero.
constexpr double highest_snr = 1e6;
constexpr double lowest_snr = 0.1;
constexpr double least_power = std::numeric_limits<float>::min();

double mean_power(const sample_vector& values)
{
    double sum = 0;
    for (const sample value : values)
        sum += std::norm(value);
    return std::max(sum / static_cast<double>(values.size()), least_power);
}

} // namespace

packet_reader::packet_reader(sample_history& history, fourier_transform& transform,
                             instruction_set simd)
    : d_history(history), d_transform(transform), d_derotation(fft_size), d_received(fft_size),
      d_drift(fft_size), d_data(fft_size), d_data_gains(fft_size)
{
    for (const auto scheme :
         {modulation::bpsk, modulation::qpsk, modulation::qam16, modulation::qam64})
        d_demappers.try_emplace(scheme, scheme, demapping::max_log, simd);
    for (const tone_plan* tones : {&legacy_tones(), &ht_tones()})
        d_smoothers.try_emplace(tones, *tones);
}

void packet_reader::transform_window(const tone_plan& tones, int64_t time, sample* by_tone)
{
    const sample* samples = d_history.view(time, fft_size);
    std::transform(samples, samples + fft_size, d_derotation.begin(), d_transform.window(),
                   [dc = d_sync.dc](sample value, sample turn) { return (value - dc) * turn; });
    const double phase = -d_sync.frequency * static_cast<double>(time - d_sync.start);
    d_transform.analyse(tones, sample(std::polar(1.0, phase)), by_tone);
}

void packet_reader::adopt_channel(const tone_plan& tones, double estimate_noise)
{
    for (size_t tone = 0; tone < tones.size(); ++tone)
        d_channel[tone] *= tones.long_training[tone].real();
    d_smoothers.at(&tones).smooth(d_channel, estimate_noise);

    d_tones = &tones;
}

void packet_reader::begin(const synchronisation& sync)
{
    d_sync = sync;
    d_position = sync.start + preamble_samples;
    d_window_offset = sync.window_offset(long_guard);
    phase_ramp(fft_size, 0, static_cast<float>(-sync.frequency), d_derotation.data());

    const tone_plan& tones = legacy_tones();
    const int64_t second_window = d_position - fft_size + d_window_offset;
    d_channel.resize(tones.size());
    transform_window(tones, second_window - fft_size, d_channel.data());
    transform_window(tones, second_window, d_received.data());
    double difference = 0;
    for (size_t tone = 0; tone < tones.size(); ++tone) {
        difference += std::norm(d_channel[tone] - d_received[tone]);
        d_channel[tone] = (d_channel[tone] + d_received[tone]) / 2.0F;
    }
    const double power = mean_power(d_channel);
    d_noise = std::max(difference / static_cast<double>(2 * tones.size()), power / highest_snr);
    d_snr = std::max(power / d_noise - 0.5, lowest_snr);
    adopt_channel(tones, d_noise / 2);
    d_tracker = pilot_tracker(second_window - fft_size / 2, d_snr);
}

void packet_reader::train(const tone_plan& tones, int data_guard)
{
    d_window_offset = d_sync.window_offset(data_guard);
    const int64_t window = d_position + long_guard + d_window_offset;
    d_channel.resize(tones.size());
    transform_window(tones, window, d_channel.data());
    // The gain may have changed since the preamble; the SNR has not.
    d_noise = mean_power(d_channel) / (d_snr + 1);
    adopt_channel(tones, d_noise);
    d_tracker.advance_to(window);
    d_tracker.rebase();
    skip(long_guard + fft_size);
}

void packet_reader::read_symbol(const field& description, size_t symbol,
                                const qam_demapper& demapper, float* out)
{
    const tone_plan& tones = *description.tones;
    const int64_t window = d_position + description.guard + d_window_offset;
    d_tracker.advance_to(window);
    const int slip = d_tracker.window_slip();
    transform_window(tones, window + slip, d_received.data());
    d_tracker.observe(description, symbol, d_received.data(), d_channel.data(), d_noise, slip);

    const auto axis = static_cast<float>(description.on_imaginary_axis ? pi / 2 : 0);
    phase_ramp(tones, d_tracker.phase() + axis, d_tracker.slope(slip), d_drift.data());
    std::transform(d_channel.begin(), d_channel.end(), d_drift.begin(), d_drift.begin(),
                   std::multiplies<>());
    const size_t count = tones.data_tones.size();
    for (size_t i = 0; i < count; ++i) {
        d_data[i] = d_received[tones.data_tones[i]];
        d_data_gains[i] = d_drift[tones.data_tones[i]];
    }

    demapper.demap(d_data.data(), d_data_gains.data(), count,
                   static_cast<float>(std::max(d_noise, least_power)), out);
    skip(description.symbol_samples());
}

const float* packet_reader::read(const field& description)
{
    d_soft_bits.resize(std::max(d_soft_bits.size(), description.coded_bits()));
    const qam_demapper& demapper = d_demappers.at(description.scheme);
    for (size_t symbol = 0; symbol < description.symbols; ++symbol)
        read_symbol(description, symbol, demapper,
                    &d_soft_bits[symbol * description.coded_bits_per_symbol()]);
    return d_soft_bits.data();
}

const float* packet_reader::peek(const field& description)
{
    const auto before = std::pair(d_position, d_tracker);
    const float* soft_bits = read(description);
    std::tie(d_position, d_tracker) = before;
    return soft_bits;
}

void packet_reader::describe(frame& result) const
{
    result.sample = std::max<int64_t>(d_sync.start, 0);
    result.samples = d_position - d_sync.start;
    const double occupied = static_cast<double>(legacy_tones().size()) / fft_size;
    result.snr_db = static_cast<float>(10 * std::log10(d_snr * occupied));
    result.cfo_hz =
        static_cast<float>((d_sync.frequency + d_tracker.frequency()) * sample_rate / (2 * pi));
    // The early window tilts the phase; that tilt is ours, not the channel's.
    result.channel.resize(d_channel.size());
    phase_ramp(*d_tones, 0, static_cast<float>(-2 * pi * d_window_offset / fft_size),
               result.channel.data());
    std::transform(d_channel.begin(), d_channel.end(), result.channel.begin(),
                   result.channel.begin(), std::multiplies<>());
}

} // namespace gr::softfec::wlan
