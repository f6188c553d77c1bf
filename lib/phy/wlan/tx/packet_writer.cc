// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/tx/packet_writer.h"

#include "phy/wlan/format/space_time.h"

#include <cmath>

namespace gr::softfec::wlan {
namespace {

sample_vector long_training_of(const tone_plan& tones)
{
    return {tones.long_training.begin(), tones.long_training.end()};
}

} // namespace

packet_writer::packet_writer(fourier_transform& transform, field_encoder& encoder,
                             const packet_mode& mode)
    : d_transform(transform), d_encoder(encoder), d_mode(mode), d_width(width_of(mode)),
      d_cyclic_shift(legacy_cyclic_shift), d_samples(space_time_streams(mode)),
      d_last(d_samples.size())
{
    static const tone_plan weakened = [] {
        tone_plan tones = legacy_tones();
        tones.power_tones = he_legacy_signal_tones().power_tones;
        return tones;
    }();
    const tone_plan& tones = mode.format == packet_format::he ? weakened : legacy_tones();
    make_room(0);
    add_to_all(tones, tones.short_training, 0, short_training_ticks);
    add_to_all(tones, long_training_of(tones), long_training_guard,
               preamble_ticks - short_training_ticks);
}

/// For so many ticks, and as many more as the longest preamble or extension takes.
void packet_writer::make_room(size_t ticks)
{
    constexpr size_t spare = 1500;
    for (sample_vector& samples : d_samples)
        if (samples.size() + ticks * d_width >= samples.capacity())
            samples.reserve(samples.size() + (ticks + spare) * d_width);
}

void packet_writer::add_training()
{
    const tone_plan& data = *empty_data_field(d_mode).tones;
    d_cyclic_shift = later_cyclic_shift;
    add_to_all(data, data.short_training, long_guard, legacy_symbol);
    add_long_training();
}

void packet_writer::add_long_training()
{
    const tone_plan& tones = training_tones(d_mode);
    const int guard = training_guard(d_mode);
    for (size_t symbol = 0; symbol < d_samples.size(); ++symbol)
        for (size_t stream = 0; stream < d_samples.size(); ++stream) {
            sample_vector by_tone = long_training_of(tones);
            for (sample& value : by_tone)
                value *= training_sign(stream, symbol);
            if (d_mode.format != packet_format::ht)
                for (const size_t tone : tones.pilot_tones)
                    by_tone[tone] = tones.long_training[tone] * training_sign(0, symbol);
            add_symbol(stream, tones, by_tone, guard, guard + tones.period);
        }
}

void packet_writer::add_signal(const field& description, uint64_t bits)
{
    std::vector<uint8_t> unpacked(description.symbols * description.data_bits_per_symbol());
    for (size_t i = 0; i < description.payload_bits; ++i)
        unpacked[i] = bits >> i & 1;
    add_bits(description, unpacked);
}

void packet_writer::add_bits(const field& description, const std::vector<uint8_t>& bits)
{
    make_room(description.ticks());
    sample_vector points(description.coded_bits() / bits_per_symbol(description.scheme));
    qam_mapper(description.scheme)
        .map(d_encoder.encode(description, bits).data(), points.size(), points.data());
    for (size_t run = 0, symbol = 0; run <= description.midambles(); ++run) {
        if (run != 0)
            add_long_training();
        for (; symbol < description.end_of_run(run); ++symbol)
            add_points(description, symbol, points);
    }
}

/// A signal field has one stream, which both antennas send.
void packet_writer::add_points(const field& description, size_t symbol, const sample_vector& points)
{
    const tone_plan& tones = *description.tones;
    const sample axis = description.is_imaginary(symbol) ? sample(0, 1) : sample(1, 0);
    sample_vector by_tone = long_training_of(tones);
    for (size_t antenna = 0; antenna < d_samples.size(); ++antenna) {
        const size_t stream = antenna % description.space_time_streams();
        const point_source source(description, symbol, stream);
        const sample* point = &points[source.row() * tones.data_tones.size()];
        for (const size_t tone : description.data_tones())
            by_tone[tone] = source.sent_for(*point++) * axis;
        for (size_t index = 0; index < tones.pilot_tones.size(); ++index)
            by_tone[tones.pilot_tones[index]] = description.pilot(symbol, index, stream);
        add_symbol(antenna, tones, by_tone, description.guard, description.symbol_ticks());
    }
}

void packet_writer::extend(int ticks)
{
    for (size_t antenna = 0; antenna < d_samples.size(); ++antenna)
        extend(antenna, ticks);
}

void packet_writer::extend(size_t antenna, int ticks)
{
    auto& [period, place] = d_last[antenna];
    for (size_t left = ticks * d_width; left > 0;) {
        const size_t count = std::min(left, period.size() - place);
        d_samples[antenna].insert(d_samples[antenna].end(), &period[place], &period[place] + count);
        place = (place + count) % period.size();
        left -= count;
    }
}

void packet_writer::add_to_all(const tone_plan& tones, const sample_vector& by_tone, int guard,
                               int ticks)
{
    for (size_t antenna = 0; antenna < d_samples.size(); ++antenna)
        add_symbol(antenna, tones, by_tone, guard, ticks);
}

void packet_writer::add_symbol(size_t antenna, const tone_plan& tones, const sample_vector& by_tone,
                               int guard, int ticks)
{
    auto& [period, place] = d_last[antenna];
    const sample overhang = period.empty() ? 0 : period[place];
    const sample* made = d_transform.synthesise(tones, d_width, by_tone.data());
    period.resize(tones.period * d_width);
    const float share = 1 / std::sqrt(static_cast<float>(d_samples.size()));
    std::transform(made, made + period.size(), period.begin(),
                   [share](sample value) { return share * value; });
    place = (tones.period - guard + antenna * d_cyclic_shift) % tones.period * d_width;
    sample_vector& samples = d_samples[antenna];
    const size_t first = samples.size();
    extend(antenna, ticks);
    // The standard's transition between symbols, which lowers the side lobes.
    samples[first] = (overhang + samples[first]) / 2.0F;
}

} // namespace gr::softfec::wlan
