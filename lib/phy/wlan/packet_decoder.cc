// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/packet_decoder.h"

#include "phy/wlan/ampdu.h"
#include "phy/wlan/checksums.h"
#include "phy/wlan/scrambler.h"

#include <array>
#include <cmath>

namespace gr::softfec::wlan {
namespace {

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

    /// 1 for a clean repetition.
    float likeness(const signal_symbol& other) const
    {
        float product = 0;
        for (size_t i = 0; i < signal_tones; ++i)
            product += real[i] * other.real[i];
        return product / (std::sqrt(real_energy) * std::sqrt(other.real_energy));
    }
};

field on_both_axes(field description)
{
    description.scheme = modulation::qpsk;
    description.on_imaginary_axis = 0;
    return description;
}

psdu_contents contents_of(const byte_string& psdu, const packet_mode& mode)
{
    if (!mode.aggregated)
        return fcs_holds(psdu.data(), psdu.size()) ? psdu_contents{{psdu}} : psdu_contents{};
    psdu_contents contents = deaggregate(psdu);
    // Waveform generators may leave the delimiter out.
    return contents.frames.empty() && mode.format != packet_format::ht
               ? frame_without_delimiter(psdu)
               : contents;
}

} // namespace

packet_decoder::packet_decoder(sample_history& history, fourier_transform& transform,
                               const receiver_settings& settings)
    : d_history(history), d_width(settings.bandwidth_mhz / 20),
      d_cursor(history, transform, d_width, settings.simd), d_trainer(d_cursor),
      d_demapper(d_cursor, d_trainer.channel(), settings.simd), d_fields(settings)
{
}

std::optional<packet_outcome> packet_decoder::wait_for(size_t ticks) const
{
    const int64_t needed = position(static_cast<int64_t>(ticks) + pilot_tracker::max_slip);
    if (d_history.settled_until(needed))
        return std::nullopt;
    return packet_outcome{packet_result::incomplete, needed};
}

packet_outcome packet_decoder::stop(packet_result result) const
{
    const bool cut_off = result == packet_result::bad_header && position() > d_history.end();
    return {cut_off ? packet_result::truncated : result, d_trusted_until};
}

template <class Signal>
std::optional<Signal> packet_decoder::read_signal(const field& description)
{
    return Signal::unpack(d_fields.decode_signal(description, d_demapper.read(description)));
}

packet_outcome packet_decoder::decode(const synchronisation& sync, std::vector<frame>& frames)
{
    d_cursor.begin(sync);
    d_trainer.train_legacy();
    d_trusted_until = position(-legacy_period);
    if (const auto waiting = wait_for(legacy_symbol))
        return *waiting;
    const signal_symbol first(d_demapper.read(on_both_axes(legacy_signal_field())));
    if (first.imaginary_energy > 3 * first.real_energy)
        return stop(packet_result::unsupported_format); // HT greenfield
    const auto signal =
        legacy_signal::unpack(d_fields.decode_signal(legacy_signal_field(), first.real.data()));
    if (!signal || signal->length == 0)
        return stop(packet_result::bad_header);

    // Every later format poses as 6 Mb/s, and shows itself in the next two symbols.
    if (signal->mcs == 0) {
        if (const auto waiting = wait_for(size_t{2} * legacy_symbol))
            return *waiting;
        const float* both_axes = d_demapper.peek(on_both_axes(ht_signal_field()));
        const signal_symbol second(both_axes);
        const signal_symbol third(both_axes + 2 * signal_tones);
        if (second.is_rotated()) {
            const auto header = read_signal<ht_signal>(ht_signal_field());
            return header ? decode_announced(announced_by(*header, d_width), frames)
                          : stop(packet_result::bad_header);
        }
        if (second.likeness(first) > (signal->length % 3 == 0 ? 0.9F : 0.6F))
            return decode_he(signal->length, frames);
        if (signal->length % 3 == 0 && third.is_rotated()) {
            const auto header = read_signal<vht_signal>(vht_signal_field());
            return header ? decode_announced(announced_by(*header, signal->length, d_width), frames)
                          : stop(packet_result::bad_header);
        }
    }
    const packet_mode mode{packet_format::legacy, signal->mcs};
    return decode_data(mode, data_field(mode, signal->length), frames);
}

packet_outcome packet_decoder::decode_he(size_t legacy_length, std::vector<frame>& frames)
{
    if (legacy_length % 3 == 0)
        return stop(packet_result::unsupported_format); // Wi-Fi 7
    if (const auto waiting = wait_for(size_t{3} * legacy_symbol))
        return *waiting;
    field repetition = legacy_signal_field();
    repetition.first_polarity = 1;
    d_demapper.read(repetition);
    if (legacy_length % 3 == 2) {
        field next_two = on_both_axes(ht_signal_field());
        next_two.first_polarity = 2;
        const bool extended_range =
            signal_symbol(d_demapper.read(next_two) + 2 * signal_tones).is_rotated();
        return stop(extended_range ? packet_result::unsupported_format
                                   : packet_result::unsupported_multi_user);
    }
    d_trainer.train_he_signal();
    const auto header = read_signal<he_signal>(he_signal_field());
    return header ? decode_announced(announced_by(*header, legacy_length, d_width), frames)
                  : stop(packet_result::bad_header);
}

packet_outcome packet_decoder::decode_announced(const announcement_or_drop& announced,
                                                std::vector<frame>& frames)
{
    // The short training field would pass for a new packet.
    d_cursor.now.time += legacy_symbol;
    d_trusted_until = position();
    if (const auto* result = std::get_if<packet_result>(&announced))
        return stop(*result);
    const auto& [mode, data, symbols_after_training] = std::get<announcement>(announced);
    if (data.ticks() > max_packet_ticks)
        return stop(packet_result::bad_header);
    const size_t unused = symbols_after_training * legacy_symbol;
    if (const auto waiting =
            wait_for(training_guard(mode) + training_tones(mode).period + unused + data.ticks()))
        return *waiting;
    d_trainer.train(mode, data);
    d_cursor.now.time += static_cast<int64_t>(unused);
    return decode_data(mode, data, frames);
}

packet_outcome packet_decoder::decode_data(const packet_mode& mode, const field& data,
                                           std::vector<frame>& frames)
{
    if (const auto waiting = wait_for(data.ticks()))
        return *waiting;
    descramble(d_fields.decode(data, d_demapper.read(data)), data.psdu_bytes(), d_psdu);
    psdu_contents contents = contents_of(d_psdu, mode);
    for (byte_string& bytes : contents.frames) {
        frame& result = frames.emplace_back();
        result.bytes = std::move(bytes);
        result.mode = mode;
        d_trainer.describe(result);
    }
    // Unless all of it was sound, the length may be false, or another packet may lie on top.
    if (!contents.frames.empty())
        return {packet_result::decoded, contents.damaged ? d_trusted_until : position()};
    const bool cut_off = position() > d_history.end();
    return {cut_off ? packet_result::truncated : packet_result::bad_fcs, d_trusted_until};
}

} // namespace gr::softfec::wlan
