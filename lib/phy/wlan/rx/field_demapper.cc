// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/field_demapper.h"

#include <cmath>
#include <cstring>
#include <limits>

// Each tone goes through the matched filter of each stream, weighted by the noise of each antenna,
// which is maximal-ratio combining. STBC adds Alamouti's combining of two symbols. Two streams are
// parted by a linear MMSE filter; with a decoder's guess at the other stream, that becomes soft
// interference cancellation. The max-log demapper then gets each tone with its own SNR.

namespace gr::softfec::wlan {
namespace {

void gather(const sample* by_tone, const std::vector<uint16_t>& order, sample* out)
{
    for (size_t i = 0; i < order.size(); ++i)
        std::memcpy(out + i, by_tone + order[i], sizeof(sample));
}

constexpr float least_snr = 1e-9F;

} // namespace

field_demapper::field_demapper(instruction_set simd)
{
    for (const auto scheme : {modulation::bpsk, modulation::qpsk, modulation::qam16,
                              modulation::qam64, modulation::qam256, modulation::qam1024})
        d_demappers.try_emplace(scheme, scheme, demapping::max_log, simd);
}

void field_demapper::prepare(const field& description, const channel_estimate& channel)
{
    d_field = &description;
    d_demapper = &d_demappers.at(description.scheme);
    d_tones = description.tones->size();
    d_antennas = channel.antennas;
    d_is_plain = !channel.is_weighted && channel.streams == 1;
    d_noise = std::max(static_cast<float>(channel.noise), std::numeric_limits<float>::min());
    grow(d_points, d_tones);
    grow(d_gains, d_tones);
    if (d_is_plain) {
        gather(channel.gains.data(), description.data_tones(), d_gains.data());
        return;
    }

    // A filter's output has the power of its stream both as its gain and as its noise.
    grow(d_filters, max_streams * d_antennas * d_tones);
    for (sample_vector& matched : d_matched)
        grow(matched, d_tones);
    for (std::vector<float>& powers : d_powers)
        powers.assign(d_tones, 0);
    d_crosstalk.assign(d_tones, 0);
    const float unit = 1 / std::sqrt(d_noise);
    for (size_t antenna = 0; antenna < d_antennas; ++antenna) {
        const float* weights = channel.weights_of(antenna);
        for (size_t stream = 0; stream < channel.streams; ++stream) {
            const sample* gains = channel.gains_of(antenna, stream);
            sample* filter = &d_filters[(max_streams * antenna + stream) * d_tones];
            float* powers = d_powers[description.stbc ? 0 : stream].data();
            for (size_t tone = 0; tone < d_tones; ++tone) {
                filter[tone] = std::conj(gains[tone]) * unit * weights[tone] * unit;
                powers[tone] += std::real(filter[tone] * gains[tone]);
            }
        }
        for (size_t tone = 0; tone < d_tones && description.streams > 1; ++tone)
            d_crosstalk[tone] += d_filters[max_streams * antenna * d_tones + tone] *
                                 channel.gains_of(antenna, 1)[tone];
    }
    d_noise = 1;
    order_gains(d_powers[0].data(), d_gains);
}

void field_demapper::order_gains(const float* powers, sample_vector& gains) const
{
    const std::vector<uint16_t>& order = d_field->data_tones();
    for (size_t i = 0; i < order.size(); ++i)
        gains[i] = std::sqrt(std::max(powers[order[i]], least_snr));
}

void field_demapper::match(const sample* received, size_t stream, sample* out) const
{
    std::fill_n(out, d_tones, 0);
    for (size_t antenna = 0; antenna < d_antennas; ++antenna, received += d_tones) {
        const sample* filter = &d_filters[(max_streams * antenna + stream) * d_tones];
        for (size_t tone = 0; tone < d_tones; ++tone)
            out[tone] += filter[tone] * received[tone];
    }
}

void field_demapper::demap_tones(const sample* values, const sample_vector& gains, float* soft_bits)
{
    const size_t count = d_field->data_tones().size();
    gather(values, d_field->data_tones(), d_points.data());
    for (size_t i = 0; i < count && !d_is_plain; ++i)
        d_points[i] /= gains[i].real();
    d_demapper->demap(d_points.data(), gains.data(), count, d_noise, soft_bits);
}

void field_demapper::part_streams(const guess* known, float* soft_bits)
{
    grow(d_snrs, d_tones);
    sample* parted = d_matched[max_streams].data();
    for (size_t stream = 0; stream < max_streams; ++stream) {
        const size_t other = 1 - stream;
        for (size_t tone = 0; tone < d_tones; ++tone) {
            const sample leak = stream == 0 ? d_crosstalk[tone] : std::conj(d_crosstalk[tone]);
            const float doubt = known ? known->variances[other * d_tones + tone] : 1;
            const sample mean = known ? known->means[other * d_tones + tone] : 0;
            const float other_power = d_powers[other][tone];
            const float share = doubt / (1 + doubt * other_power);
            parted[tone] = d_matched[stream][tone] -
                           leak * (mean + share * (d_matched[other][tone] - other_power * mean));
            d_snrs[tone] = d_powers[stream][tone] - share * std::norm(leak);
        }
        order_gains(d_snrs.data(), d_gains);
        demap_tones(parted, d_gains, soft_bits + stream * d_field->coded_bits_per_stream());
    }
}

void field_demapper::demap(const sample* received, float* soft_bits, const guess* known)
{
    if (d_is_plain) {
        demap_tones(received, d_gains, soft_bits);
        return;
    }
    for (size_t symbol = 0; symbol < d_field->group(); ++symbol)
        for (size_t stream = 0; stream < d_field->space_time_streams(); ++stream)
            match(received + symbol * d_antennas * d_tones, stream,
                  d_matched[max_streams * symbol + stream].data());
    if (d_field->streams > 1) {
        part_streams(known, soft_bits);
        return;
    }
    if (d_field->stbc) {
        for (size_t tone = 0; tone < d_tones; ++tone) {
            d_matched[0][tone] += std::conj(d_matched[3][tone]);
            d_matched[2][tone] -= std::conj(d_matched[1][tone]);
        }
        demap_tones(d_matched[2].data(), d_gains, soft_bits + d_field->coded_bits_per_symbol());
    }
    demap_tones(d_matched[0].data(), d_gains, soft_bits);
}

} // namespace gr::softfec::wlan
