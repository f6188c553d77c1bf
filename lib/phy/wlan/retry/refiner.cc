// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/retry/refiner.h"

#include "phy/wlan/retry/phase_noise.h"
#include "phy/wlan/retry/stream_leak.h"

#include <cfloat>

// Code-aided channel estimation, by expectation-maximisation. The decoder's posteriors give the
// mean and the variance of every point that was sent (soft_points). With those as pilots, it maps
// the noise, takes out phase noise, and fits each path's channel by weighted least squares, with
// the training as a prior. The packet is then demapped again.
//
// Guards: test_the_retry_gains_frames_on_the_captures and
// test_the_drones_packet_needs_the_retry_and_bears_more_noise.

namespace gr::softfec::wlan {
namespace {

/// Tuned: the estimate from the training counts as so many symbols.
constexpr float training_symbols = 1.5F;
/// Tuned: it counts half where the data differ from it by so many times its variance.
constexpr float halving_surprise = 8;
/// Tuned: a tone leans on its neighbours if the median tone is so many times as precise.
constexpr float mended_below = 3;

void scale(sample* values, size_t count, float factor)
{
    std::transform(values, values + count, values,
                   [factor](sample value) { return value * factor; });
}

} // namespace

void refiner::begin(const field& data, field_reading& reading)
{
    d_data = &data;
    d_reading = &reading;
    d_tones = data.tones->size();
    d_antennas = reading.channels.front().antennas;
    d_streams = data.space_time_streams();
    d_scale = static_cast<float>(1 / std::sqrt(reading.channels.front().noise + FLT_MIN));
    d_trained.assign(reading.channels.data(), reading.channels.data() + data.midambles() + 1);
    for (channel_estimate& channel : d_trained) {
        scale(channel.gains.data(), channel.gains.size(), d_scale);
        channel.noise = 1;
        channel.is_weighted = true;
    }
    if (data.pilots_by_stream)
        remove_stream_leak(d_trained.front());
    d_channels = d_trained;
    d_expected.resize(data.symbols * d_antennas * d_tones);
    d_weights.resize(d_expected.size());
    scale(reading.tones.data(), d_expected.size(), d_scale);
    if (!data.pilots_by_stream)
        return;
    const std::vector<float>& weights = d_channels.front().weights;
    for (size_t first = 0; first < d_weights.size(); first += weights.size())
        std::copy(weights.begin(), weights.end(), &d_weights[first]);
    demap(false);
}

channel_estimate& refiner::channel_at(size_t symbol)
{
    const size_t period = d_data->midamble_period;
    return d_channels[period == 0 ? 0 : std::min(symbol / period, d_data->midambles())];
}

void refiner::predict()
{
    std::fill(d_expected.begin(), d_expected.end(), 0);
    for (size_t row = 0; row < d_data->symbols * d_antennas; ++row)
        for (size_t stream = 0, symbol = row / d_antennas; stream < d_streams; ++stream) {
            const sample* gains = channel_at(symbol).gains_of(row % d_antennas, stream);
            const sample* means = &d_points.means[(symbol * d_streams + stream) * d_tones];
            for (size_t tone = 0; tone < d_tones; ++tone)
                d_expected[row * d_tones + tone] += gains[tone] * means[tone];
        }
}

void refiner::weigh()
{
    for (size_t at = 0; at < d_weights.size(); ++at)
        d_weights[at] = std::norm(d_reading->tones[at] - d_expected[at]);
    for (size_t row = 0; row < d_data->symbols * d_antennas; ++row)
        for (size_t stream = 0, symbol = row / d_antennas; stream < d_streams; ++stream) {
            const sample* gains = channel_at(symbol).gains_of(row % d_antennas, stream);
            const float* variances = &d_points.variances[(symbol * d_streams + stream) * d_tones];
            for (size_t tone = 0; tone < d_tones; ++tone)
                d_weights[row * d_tones + tone] += std::norm(gains[tone]) * variances[tone];
        }
    for (size_t antenna = 0; antenna < d_antennas; ++antenna)
        d_noise.weigh(&d_weights[antenna * d_tones], d_data->symbols, d_tones,
                      d_antennas * d_tones);
}

/// Least squares for one path, with the others as they stand.
void refiner::fit_channel(size_t run, size_t antenna, size_t stream)
{
    sample* gains = d_channels[run].gains_of(antenna, stream);
    sample_vector sums(d_tones);
    std::vector<float> precisions(d_tones, 1e-9F);
    const size_t first = run * d_data->midamble_period;
    const size_t end = d_data->end_of_run(run);
    for (size_t symbol = first; symbol < end; ++symbol) {
        const size_t row = (symbol * d_antennas + antenna) * d_tones;
        const size_t sent = (symbol * d_streams + stream) * d_tones;
        for (size_t tone = 0; tone < d_tones; ++tone) {
            const sample mean = d_points.means[sent + tone];
            const sample own =
                d_reading->tones[row + tone] - d_expected[row + tone] + gains[tone] * mean;
            sums[tone] += d_weights[row + tone] * own * std::conj(mean);
            precisions[tone] +=
                d_weights[row + tone] * (std::norm(mean) + d_points.variances[sent + tone]);
        }
    }
    const sample* trained = d_trained[run].gains_of(antenna, stream);
    for (size_t tone = 0; tone < d_tones; ++tone) {
        const float claimed = training_symbols * precisions[tone] / static_cast<float>(end - first);
        const float surprise = std::norm(sums[tone] / precisions[tone] - trained[tone]) * claimed;
        const float granted = claimed / (1 + surprise / halving_surprise);
        precisions[tone] += granted;
        gains[tone] = (sums[tone] + granted * trained[tone]) / precisions[tone];
    }

    std::vector<float> trust = precisions;
    const float usual = median_of(trust);
    for (size_t tone = 0; tone < d_tones; ++tone)
        trust[tone] = std::min(mended_below * precisions[tone] / usual, 1.0F);
    channel_smoother& smoother = d_smoothers.of(*d_data->tones);
    smoother.mend(gains, trust.data());
    smoother.smooth(gains, 1 / usual);
}

void refiner::demap(bool knows_points)
{
    const size_t row = d_antennas * d_tones;
    for (size_t symbol = 0; symbol < d_data->symbols; symbol += d_data->group()) {
        channel_estimate& channel = channel_at(symbol);
        const float* first = &d_weights[symbol * row];
        std::transform(first, first + row, first + (d_data->group() - 1) * row,
                       channel.weights.begin(), [](float a, float b) { return std::min(a, b); });
        const field_demapper::guess known{&d_points.means[symbol * d_streams * d_tones],
                                          &d_points.variances[symbol * d_streams * d_tones]};
        d_demapper.prepare(*d_data, channel);
        d_demapper.demap(&d_reading->tones[symbol * row],
                         &d_reading->soft_bits[symbol * d_data->coded_bits_per_symbol()],
                         knows_points ? &known : nullptr);
    }
}

void refiner::refine(const float* posterior)
{
    d_points.set(*d_data, posterior);
    predict();
    weigh();
    remove_phase_noise({d_data->tones, d_data->symbols, d_antennas, d_reading->tones.data(),
                        d_expected.data(), d_weights.data()});
    for (size_t stream = 0; stream < d_streams; ++stream) {
        for (size_t run = 0; run < d_channels.size(); ++run)
            for (size_t antenna = 0; antenna < d_antennas; ++antenna)
                fit_channel(run, antenna, stream);
        predict();
    }
    weigh();
    demap(true);
    sample_vector& reported = d_reading->channels.front().gains;
    reported = d_channels.front().gains;
    scale(reported.data(), reported.size(), 1 / d_scale);
}

} // namespace gr::softfec::wlan
