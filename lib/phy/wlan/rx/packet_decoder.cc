// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/packet_decoder.h"

#include "phy/wlan/format/scrambler.h"

#include <array>
#include <cmath>

// Every format begins with the legacy preamble and L-SIG, and the later ones give 6 Mb/s there. The
// next two symbols tell them apart (auto-detection). A first one on the imaginary axis (QBPSK) is
// HT-SIG. A repetition of L-SIG is the RL-SIG of HE (IEEE 802.11ax-2021, 27.3.11.6), whose length
// modulo 3 gives the kind of packet (27.3.11.5). A second one in QBPSK is VHT-SIG-A. Anything else
// is legacy data. A packet that fails is tried again with its tones weighted against interference,
// and then by the retrier.
//
// Guards: receiver.*, test_every_mode_round_trips_back_to_back and
// test_an_instruments_packet_survives_noise_echoes_and_offsets.

namespace gr::softfec::wlan {
namespace {

/// Standard: the data subcarriers of a legacy symbol (IEEE 802.11-2020, 17.3.2.4).
constexpr size_t signal_tones = 48;
/// Derived: the likeness that makes a symbol an RL-SIG. Unrelated symbols have a deviation of 1 /
/// sqrt(48), so this is 4.2 deviations; a true one gives 0.67 at an SNR of 0 dB.
constexpr float least_he_likeness = 0.6F;
/// Tuned: HE's length is no multiple of 3. With one that is, a repetition is Wi-Fi 7, which is only
/// counted, so it must be beyond doubt.
constexpr float least_eht_likeness = 0.9F;
/// Tuned: QBPSK in place of L-SIG is HT greenfield, if that axis has so many times the energy.
constexpr float greenfield_ratio = 3;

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

} // namespace

packet_decoder::packet_decoder(const antennas& input, fourier_transform& transform,
                               const receiver_settings& settings)
    : d_input(input), d_reach{width_of(settings.bandwidth_mhz), input.count()},
      d_may_retry(settings.effort > 0), d_keeps_bad(settings.keep_bad),
      d_cursor(input, transform, d_reach.width, settings.simd), d_smoothers(settings.simd),
      d_trainer(d_cursor, d_smoothers), d_demapper(settings.simd),
      d_reader(d_cursor, d_trainer, d_demapper), d_fields(settings),
      d_retrier(settings, d_fields, d_smoothers, d_demapper)
{
}

std::optional<packet_outcome> packet_decoder::wait_for(size_t ticks) const
{
    const int64_t needed = position(static_cast<int64_t>(ticks) + pilot_tracker::max_slip);
    if (d_input.settled_until(needed))
        return std::nullopt;
    return packet_outcome{packet_result::incomplete, needed};
}

packet_outcome packet_decoder::stop(packet_result result) const
{
    const bool cut_off = result == packet_result::bad_header && position() > d_input.end();
    return {cut_off ? packet_result::truncated : result, d_trusted_until};
}

template <class Signal>
std::optional<Signal> packet_decoder::read_signal(const field& description)
{
    return Signal::unpack(d_fields.decode_signal(description, d_reader.read_signal(description)));
}

packet_outcome packet_decoder::decode(const synchronisation& sync, std::vector<frame>& frames)
{
    packet_outcome outcome = attempt(sync, nullptr);
    const bool has_failed = outcome.result == packet_result::bad_header ||
                            outcome.result == packet_result::bad_fcs ||
                            outcome.result == packet_result::truncated ||
                            outcome.result == packet_result::unsupported_format;
    if (has_failed && d_may_retry)
        outcome = attempt_despite_interference(sync, outcome);
    if (!d_reading)
        return outcome;
    if (d_contents.damaged && outcome.result != packet_result::truncated) {
        d_retrier.retry({sync.start, d_mode, d_data, *d_reading}, d_psdu, d_contents);
        outcome = outcome_of_data();
    }
    if (d_contents.has_good_frame() || (d_keeps_bad && outcome.result == packet_result::bad_fcs))
        give(frames);
    return outcome;
}

std::optional<int64_t> packet_decoder::decode_header(const synchronisation& sync,
                                                     fourier_transform& transform)
{
    d_cursor.use(transform);
    const packet_outcome header = read_header(sync, nullptr);
    return header.result == packet_result::decoded ? std::optional(header.position) : std::nullopt;
}

bool packet_decoder::finish(fourier_transform& transform, std::vector<frame>& frames)
{
    d_cursor.use(transform);
    if (decode_data().result != packet_result::decoded || d_contents.damaged)
        return false;
    give(frames);
    return true;
}

void packet_decoder::give(std::vector<frame>& frames) const
{
    frame description;
    description.mode = d_mode;
    d_trainer.describe(d_reading->channels.front(), description);
    append_frames(d_psdu, d_contents, d_keeps_bad, description, frames);
}

packet_outcome packet_decoder::attempt_despite_interference(synchronisation sync,
                                                            packet_outcome first)
{
    packet_cursor probe = d_cursor;
    probe.begin(sync);
    const auto found = find_interference(probe);
    if (!found)
        return first;
    const bool had_data = d_reading != nullptr;
    const synchronisation plain = sync;
    sync.frequency += found->frequency_error / d_reach.width;
    const packet_outcome second = attempt(sync, &*found);
    return had_data && second.result == packet_result::bad_header ? attempt(plain, nullptr)
                                                                  : second;
}

packet_outcome packet_decoder::attempt(const synchronisation& sync, const interference* known)
{
    const packet_outcome header = read_header(sync, known);
    return header.result == packet_result::decoded ? decode_data() : header;
}

packet_outcome packet_decoder::read_header(const synchronisation& sync, const interference* known)
{
    d_reading = nullptr;
    d_cursor.begin(sync);
    d_trainer.train_legacy(known);
    d_trusted_until = position(-legacy_period);
    if (const auto waiting = wait_for(legacy_symbol))
        return *waiting;
    const signal_symbol first(d_reader.read_signal(on_both_axes(legacy_signal_field())));
    if (first.imaginary_energy > greenfield_ratio * first.real_energy)
        return stop(packet_result::unsupported_format);
    const auto signal =
        legacy_signal::unpack(d_fields.decode_signal(legacy_signal_field(), first.real.data()));
    if (!signal || signal->length == 0)
        return stop(packet_result::bad_header);

    if (signal->mcs == 0) {
        if (const auto waiting = wait_for(size_t{2} * legacy_symbol))
            return *waiting;
        const float* both_axes = d_reader.peek(on_both_axes(ht_signal_field()));
        const signal_symbol second(both_axes);
        const signal_symbol third(both_axes + 2 * signal_tones);
        if (second.is_rotated()) {
            const auto header = read_signal<ht_signal>(ht_signal_field());
            return header ? expect_signalled(rx_vector_of(*header, d_reach))
                          : stop(packet_result::bad_header);
        }
        if (second.likeness(first) >
            (signal->length % 3 == 0 ? least_eht_likeness : least_he_likeness))
            return read_he_header(signal->length);
        if (signal->length % 3 == 0 && third.is_rotated()) {
            const auto header = read_signal<vht_signal>(vht_signal_field());
            return header ? expect_signalled(rx_vector_of(*header, signal->length, d_reach))
                          : stop(packet_result::bad_header);
        }
    }
    const packet_mode mode{packet_format::legacy, signal->mcs};
    return expect_data(mode, data_field(mode, signal->length), 0);
}

packet_outcome packet_decoder::read_he_header(size_t legacy_length)
{
    if (legacy_length % 3 == 0)
        return stop(packet_result::unsupported_format); // Wi-Fi 7
    if (const auto waiting = wait_for(size_t{3} * legacy_symbol))
        return *waiting;
    field repetition = legacy_signal_field();
    repetition.first_polarity = 1;
    d_reader.read_signal(repetition);
    if (legacy_length % 3 == 2) {
        // Multi-user or extended range; the latter has the second symbol of HE-SIG-A in QBPSK.
        field next_two = on_both_axes(ht_signal_field());
        next_two.first_polarity = 2;
        const bool extended_range =
            signal_symbol(d_reader.read_signal(next_two) + 2 * signal_tones).is_rotated();
        return stop(extended_range ? packet_result::unsupported_format
                                   : packet_result::unsupported_multi_user);
    }
    d_trainer.train_he_signal();
    const auto header = read_signal<he_signal>(he_signal_field());
    return header ? expect_signalled(rx_vector_of(*header, legacy_length, d_reach))
                  : stop(packet_result::bad_header);
}

packet_outcome packet_decoder::expect_signalled(const rx_vector_or_drop& signalled)
{
    // The short training field would pass for a new packet.
    d_cursor.now.time += legacy_symbol;
    d_trusted_until = position();
    if (const auto* result = std::get_if<packet_result>(&signalled))
        return stop(*result);
    const auto& [mode, data, symbols_after_training] = std::get<rx_vector>(signalled);
    if (data.ticks() > max_packet_ticks)
        return stop(packet_result::bad_header);
    return expect_data(mode, data, training_ticks(mode) + symbols_after_training * legacy_symbol);
}

packet_outcome packet_decoder::expect_data(const packet_mode& mode, const field& data,
                                           size_t ticks_before)
{
    if (const auto waiting = wait_for(ticks_before + data.ticks()))
        return *waiting;
    d_mode = mode;
    d_data = data;
    d_ticks_before_data = ticks_before;
    return {packet_result::decoded, position(static_cast<int64_t>(ticks_before + data.ticks()))};
}

packet_outcome packet_decoder::decode_data()
{
    const int64_t start = d_cursor.now.time + static_cast<int64_t>(d_ticks_before_data);
    if (d_mode.format != packet_format::legacy)
        d_trainer.train(d_mode, d_data);
    d_cursor.now.time = start;
    d_reading = &d_reader.read_data(d_mode, d_data);
    descramble(d_fields.decode(d_data, d_reading->soft_bits.data()), d_data.psdu_bytes(), d_psdu);
    d_contents = contents_of(d_psdu, d_mode);
    return outcome_of_data();
}

packet_outcome packet_decoder::outcome_of_data() const
{
    // Unless all of it was sound, the length may be false, or another packet may lie on top.
    if (d_contents.has_good_frame())
        return {packet_result::decoded, d_contents.damaged ? d_trusted_until : position()};
    const bool cut_off = position() > d_input.end();
    return {cut_off ? packet_result::truncated : packet_result::bad_fcs, d_trusted_until};
}

} // namespace gr::softfec::wlan
