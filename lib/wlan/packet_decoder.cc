// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/packet_decoder.h"

#include "wlan/ampdu.h"
#include "wlan/checksums.h"
#include "wlan/scrambler.h"
#include "wlan/signal_fields.h"

#include <array>

namespace gr::softfec::wlan {
namespace {

constexpr size_t long_symbol = fft_size + long_guard;
constexpr size_t signal_tones = 48;

/// One BPSK signal symbol, seen on both axes: the axis that it uses tells the formats apart.
struct signal_symbol {
    std::array<float, signal_tones> real{};
    float real_energy = 0;
    float imaginary_energy = 0;

    /// From the soft bits of the symbol demapped as QPSK.
    explicit signal_symbol(const float* both_axes)
    {
        for (float& value : real) {
            value = both_axes[0];
            real_energy += both_axes[0] * both_axes[0];
            imaginary_energy += both_axes[1] * both_axes[1];
            both_axes += 2;
        }
    }

    bool is_rotated() const { return imaginary_energy > real_energy; }

    bool repeats(const signal_symbol& other) const
    {
        float product = 0;
        for (size_t i = 0; i < signal_tones; ++i)
            product += real[i] * other.real[i];
        return product > 0.8F * std::sqrt(real_energy * other.real_energy);
    }
};

field on_both_axes(field description)
{
    description.scheme = modulation::qpsk;
    description.on_imaginary_axis = false;
    return description;
}

std::optional<packet_fate> reason_to_drop(const ht_signal& signal)
{
    if (signal.wide_channel)
        return packet_fate::unsupported_bandwidth;
    if (signal.mode.mcs > 7)
        return packet_fate::unsupported_streams;
    if (signal.space_time_streams != 0)
        return packet_fate::unsupported_stbc;
    if (signal.length == 0)
        return packet_fate::no_data;
    return std::nullopt;
}

} // namespace

packet_decoder::packet_decoder(sample_history& history, fourier_transform& transform,
                               const receiver_settings& settings)
    : d_history(history), d_reader(history, transform, settings.simd), d_fields(settings)
{
}

std::optional<packet_outcome> packet_decoder::wait_for(size_t samples) const
{
    const int64_t needed =
        d_reader.position() + static_cast<int64_t>(samples) + pilot_tracker::max_slip;
    if (d_history.settled_until(needed))
        return std::nullopt;
    return packet_outcome{packet_fate::incomplete, needed};
}

packet_outcome packet_decoder::stop(packet_fate fate) const
{
    const bool cut_off = fate == packet_fate::bad_header && d_reader.position() > d_history.end();
    return {cut_off ? packet_fate::truncated : fate, d_trusted_until};
}

packet_outcome packet_decoder::decode(const synchronisation& sync, std::vector<frame>& frames)
{
    d_reader.begin(sync);
    d_trusted_until = d_reader.position() - fft_size;
    if (const auto waiting = wait_for(long_symbol))
        return *waiting;
    const signal_symbol first(d_reader.read(on_both_axes(legacy_signal_field())));
    if (first.imaginary_energy > 3 * first.real_energy)
        return stop(packet_fate::unsupported_format); // HT greenfield
    const auto signal =
        legacy_signal::unpack(d_fields.decode_signal(legacy_signal_field(), first.real.data()));
    if (!signal || signal->length == 0)
        return stop(packet_fate::bad_header);

    // Every later format poses as 6 Mb/s, and shows itself in the next two symbols.
    if (signal->mcs == 0) {
        if (const auto waiting = wait_for(2 * long_symbol))
            return *waiting;
        const float* both_axes = d_reader.peek(on_both_axes(ht_signal_field()));
        const signal_symbol second(both_axes);
        const signal_symbol third(both_axes + 2 * signal_tones);
        if (second.is_rotated())
            return decode_ht(frames);
        if (signal->length % 3 != 0 && second.repeats(first))
            return stop(packet_fate::unsupported_format); // HE
        if (signal->length % 3 == 0 && third.is_rotated())
            return step_over_vht(both_axes);
    }
    return decode_data({packet_format::legacy, signal->mcs}, signal->length, frames);
}

packet_outcome packet_decoder::step_over_vht(const float* both_axes)
{
    // VHT-SIG-A has its first symbol on the real axis, and the coding and CRC of HT-SIG.
    std::array<float, 2 * signal_tones> soft_bits{};
    for (size_t i = 0; i < soft_bits.size(); ++i)
        soft_bits[i] = both_axes[2 * i + i / signal_tones];
    if (!ht_signal::unpack(d_fields.decode_signal(ht_signal_field(), soft_bits.data())))
        return stop(packet_fate::bad_header);
    d_reader.skip(3 * long_symbol); // VHT-STF too, which would pass for a new packet
    d_trusted_until = d_reader.position();
    return stop(packet_fate::unsupported_format);
}

packet_outcome packet_decoder::decode_ht(std::vector<frame>& frames)
{
    const field header = ht_signal_field();
    const auto signal = ht_signal::unpack(d_fields.decode_signal(header, d_reader.read(header)));
    if (!signal)
        return stop(packet_fate::bad_header);
    d_reader.skip(long_symbol); // HT-STF serves only the gain control
    d_trusted_until = d_reader.position();
    if (const auto fate = reason_to_drop(*signal))
        return stop(*fate);

    if (const auto waiting = wait_for(long_symbol))
        return *waiting;
    d_reader.train(ht_tones(), signal->mode.short_guard ? short_guard : long_guard);
    constexpr std::array<size_t, 4> sounding_symbols{0, 1, 2, 4};
    d_reader.skip(sounding_symbols[signal->extension_streams] * long_symbol);
    return decode_data(signal->mode, signal->length, frames);
}

packet_outcome packet_decoder::decode_data(const packet_mode& mode, size_t psdu_bytes,
                                           std::vector<frame>& frames)
{
    const field data = data_field(mode, psdu_bytes);
    if (data.samples() > max_packet_samples)
        return stop(packet_fate::bad_header);
    if (const auto waiting = wait_for(data.samples()))
        return *waiting;

    descramble(d_fields.decode(data, d_reader.read(data)), psdu_bytes, d_psdu);
    psdu_contents contents;
    if (mode.aggregated)
        contents = deaggregate(d_psdu);
    else if (fcs_holds(d_psdu.data(), d_psdu.size()))
        contents.frames.push_back(d_psdu);

    for (byte_string& bytes : contents.frames) {
        frame& result = frames.emplace_back();
        result.bytes = std::move(bytes);
        result.mode = mode;
        d_reader.describe(result);
    }
    // Unless all of it was sound, the length may be false, or another packet may lie on top.
    if (!contents.frames.empty())
        return {packet_fate::decoded, contents.damaged ? d_trusted_until : d_reader.position()};
    const bool cut_off = d_reader.position() > d_history.end();
    return {cut_off ? packet_fate::truncated : packet_fate::bad_fcs, d_trusted_until};
}

} // namespace gr::softfec::wlan
