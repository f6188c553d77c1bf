// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/packet_writer.h"

#include "wlan/field_encoder.h"
#include "wlan/scrambler.h"

namespace gr::softfec::wlan {

packet_writer::packet_writer(fourier_transform& transform) : d_transform(transform)
{
    const tone_plan& tones = legacy_tones();
    add_symbol(tones, tones.short_training, 0, short_training_samples);
    add_symbol(tones, tones.long_training, long_training_guard,
               preamble_samples - short_training_samples);
}

void packet_writer::add_training(const tone_plan& tones, const sample_vector& by_tone)
{
    add_symbol(tones, by_tone, long_guard, long_guard + fft_size);
}

void packet_writer::add_signal(const field& description, uint64_t bits)
{
    std::vector<uint8_t> unpacked(description.symbols * description.data_bits_per_symbol());
    for (size_t i = 0; i < description.payload_bits; ++i)
        unpacked[i] = bits >> i & 1;
    add_coded(description, encode_field(description, std::move(unpacked)));
}

void packet_writer::add_data(const field& description, const byte_string& psdu, int scrambler_seed)
{
    const size_t padding =
        description.symbols * description.data_bits_per_symbol() - description.payload_bits;
    add_coded(description, encode_field(description, scramble(psdu, padding, scrambler_seed)));
}

void packet_writer::add_coded(const field& description, const std::vector<uint8_t>& coded_bits)
{
    const tone_plan& tones = *description.tones;
    sample_vector points(description.symbols * tones.data_tones.size());
    qam_mapper(description.scheme).map(coded_bits.data(), points.size(), points.data());

    const sample axis = description.on_imaginary_axis ? sample(0, 1) : sample(1, 0);
    sample_vector by_tone(tones.size());
    auto point = points.begin();
    for (size_t symbol = 0; symbol < description.symbols; ++symbol) {
        for (const size_t tone : tones.data_tones)
            by_tone[tone] = *point++ * axis;
        for (size_t index = 0; index < tones.pilot_tones.size(); ++index)
            by_tone[tones.pilot_tones[index]] = description.pilot(symbol, index);
        add_symbol(tones, by_tone, description.guard, description.guard + fft_size);
    }
}

void packet_writer::add_symbol(const tone_plan& tones, const sample_vector& by_tone, int guard,
                               int length)
{
    const sample* period = d_transform.synthesise(tones, by_tone.data());
    const auto at = [&](int time) { return period[(time + fft_size - guard) % fft_size]; };
    // The standard's 100 ns transition between symbols, which lowers the side lobes.
    d_samples.push_back((d_overhang + at(0)) / 2.0F);
    for (int time = 1; time < length; ++time)
        d_samples.push_back(at(time));
    d_overhang = at(length);
}

} // namespace gr::softfec::wlan
