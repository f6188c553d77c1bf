// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/packet_writer.h"

#include "phy/wlan/field_encoder.h"

namespace gr::softfec::wlan {
namespace {

sample_vector long_training_of(const tone_plan& tones)
{
    return {tones.long_training.begin(), tones.long_training.end()};
}

} // namespace

packet_writer::packet_writer(fourier_transform& transform, int width, bool he)
    : d_transform(transform), d_width(width)
{
    tone_plan tones = legacy_tones();
    if (he)
        tones.power_tones = he_legacy_signal_tones().power_tones;
    add_symbol(tones, tones.short_training, 0, short_training_ticks);
    add_symbol(tones, long_training_of(tones), long_training_guard,
               preamble_ticks - short_training_ticks);
}

void packet_writer::add_training(const packet_mode& mode)
{
    const tone_plan& data = *empty_data_field(mode).tones;
    const tone_plan& training = training_tones(mode);
    add_symbol(data, data.short_training, long_guard, legacy_symbol);
    add_symbol(training, long_training_of(training), training_guard(mode),
               training_guard(mode) + training.period);
}

void packet_writer::add_signal(const field& description, uint64_t bits)
{
    std::vector<uint8_t> unpacked(description.symbols * description.data_bits_per_symbol());
    for (size_t i = 0; i < description.payload_bits; ++i)
        unpacked[i] = bits >> i & 1;
    add_bits(description, std::move(unpacked));
}

void packet_writer::add_bits(const field& description, std::vector<uint8_t> bits)
{
    const tone_plan& tones = *description.tones;
    sample_vector points(description.symbols * tones.data_tones.size());
    qam_mapper(description.scheme)
        .map(encode_field(description, std::move(bits)).data(), points.size(), points.data());

    sample_vector by_tone = long_training_of(tones);
    auto point = points.begin();
    for (size_t symbol = 0; symbol < description.symbols; ++symbol) {
        const sample axis = description.is_imaginary(symbol) ? sample(0, 1) : sample(1, 0);
        for (const size_t tone : description.data_tones())
            by_tone[tone] = *point++ * axis;
        for (size_t index = 0; index < tones.pilot_tones.size(); ++index)
            by_tone[tones.pilot_tones[index]] = description.pilot(symbol, index);
        add_symbol(tones, by_tone, description.guard, description.symbol_ticks());
    }
}

void packet_writer::extend(int ticks)
{
    for (size_t left = ticks * d_width; left > 0;) {
        const size_t count = std::min(left, d_period.size() - d_place);
        d_samples.insert(d_samples.end(), &d_period[d_place], &d_period[d_place] + count);
        d_place = (d_place + count) % d_period.size();
        left -= count;
    }
}

void packet_writer::add_symbol(const tone_plan& tones, const sample_vector& by_tone, int guard,
                               int ticks)
{
    const sample overhang = d_period.empty() ? 0 : d_period[d_place];
    const sample* period = d_transform.synthesise(tones, d_width, by_tone.data());
    d_period.assign(period, period + tones.period * d_width);
    d_place = (tones.period - guard) % tones.period * d_width;
    const size_t first = d_samples.size();
    extend(ticks);
    // The standard's transition between symbols, which lowers the side lobes.
    d_samples[first] = (overhang + d_samples[first]) / 2.0F;
}

} // namespace gr::softfec::wlan
