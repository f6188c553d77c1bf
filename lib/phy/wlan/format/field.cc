// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/field.h"

#include "base/arithmetic.h"
#include "codes/conv/trellis.h"
#include "phy/wlan/format/scrambler.h"

#include <array>

namespace gr::softfec::wlan {
namespace {

struct modulation_and_coding {
    modulation scheme;
    code_rate rate;
};

/// IEEE 802.11-2020, 17.3.2.3.
constexpr std::array<modulation_and_coding, 8> legacy_rates{{{modulation::bpsk, {1, 2}},
                                                             {modulation::bpsk, {3, 4}},
                                                             {modulation::qpsk, {1, 2}},
                                                             {modulation::qpsk, {3, 4}},
                                                             {modulation::qam16, {1, 2}},
                                                             {modulation::qam16, {3, 4}},
                                                             {modulation::qam64, {2, 3}},
                                                             {modulation::qam64, {3, 4}}}};

/// Of HT, VHT and HE: IEEE 802.11-2020, 19.5 and 21.5; 802.11ax-2021, 27.5.
constexpr std::array<modulation_and_coding, 12> later_rates{{{modulation::bpsk, {1, 2}},
                                                             {modulation::qpsk, {1, 2}},
                                                             {modulation::qpsk, {3, 4}},
                                                             {modulation::qam16, {1, 2}},
                                                             {modulation::qam16, {3, 4}},
                                                             {modulation::qam64, {2, 3}},
                                                             {modulation::qam64, {3, 4}},
                                                             {modulation::qam64, {5, 6}},
                                                             {modulation::qam256, {3, 4}},
                                                             {modulation::qam256, {5, 6}},
                                                             {modulation::qam1024, {3, 4}},
                                                             {modulation::qam1024, {5, 6}}}};

/// By format: the symbols with pilots before the data.
constexpr std::array<size_t, 4> signal_symbols{1, 3, 4, 4};

field signal_field(const tone_plan& tones, size_t symbols, size_t first_polarity,
                   unsigned on_imaginary_axis = 0)
{
    field signal;
    signal.tones = &tones;
    signal.symbols = symbols;
    signal.payload_bits = symbols * signal.data_bits_per_symbol() - conv::tail_bits;
    signal.first_polarity = first_polarity;
    signal.on_imaginary_axis = on_imaginary_axis;
    return signal;
}

/// The fastest that one convolutional encoder of VHT goes: 600 Mb/s, in bits a symbol.
constexpr size_t most_bits_per_encoder = 2160;

/// Of HT with two space-time streams, at 20 and at 40 MHz: IEEE 802.11-2020, 19.3.11.10.
constexpr std::array<std::array<std::array<float, 6>, max_streams>, 2> ht_stream_pilots{
    {{{{1, 1, -1, -1}, {1, -1, -1, 1}}}, {{{1, 1, -1, -1, -1, -1}, {1, 1, 1, -1, 1, 1}}}}};

size_t tail_bits_of(const packet_mode& mode)
{
    return mode.coding == channel_coding::bcc ? conv::tail_bits * empty_data_field(mode).encoders
                                              : 0;
}

/// VHT counts whole symbols, and HE quarters, of which the last is a little longer or shorter. With
/// STBC, a segment is that of two symbols.
class segment_counter
{
public:
    segment_counter(const packet_mode& mode, const field& data)
        : d_data(data), d_per_group(mode.format == packet_format::he ? 4 : 1)
    {
    }

    size_t coded_bits(size_t segments) const
    {
        return d_data.group() * (segments / d_per_group * d_data.coded_bits_per_symbol() +
                                 segments % d_per_group * d_data.quarter_bits());
    }

    size_t data_bits(size_t segments) const
    {
        return segments / d_per_group * group_data_bits() +
               segments % d_per_group * quarter_data_bits();
    }

    size_t needed_for(size_t bits) const
    {
        return bits / group_data_bits() * d_per_group +
               std::min(divide_up(bits % group_data_bits(), quarter_data_bits()), d_per_group);
    }

    size_t count(data_extent extent) const
    {
        return excess(extent.symbols / d_data.group() * d_per_group,
                      d_per_group == 1 ? 0 : 4 - extent.last_quarters);
    }

    data_extent extent_of(size_t segments) const
    {
        return {d_data.group() * divide_up(segments, d_per_group),
                segments % d_per_group == 0 ? 4 : segments % d_per_group};
    }

private:
    size_t group_data_bits() const { return d_data.group() * d_data.data_bits_per_symbol(); }

    size_t quarter_data_bits() const
    {
        return d_data.group() * d_data.quarter_bits() * d_data.rate.numerator /
               d_data.rate.denominator;
    }

    const field& d_data;
    size_t d_per_group;
};

/// The payload is padded to fill the segments. Unless `extra` is given, the LDPC code decides.
field padded_field(const packet_mode& mode, size_t segments, std::optional<bool> extra)
{
    field data = empty_data_field(mode);
    const segment_counter counter(mode, data);
    data.payload_bits = counter.data_bits(segments) - tail_bits_of(mode);
    if (mode.coding == channel_coding::ldpc) {
        data.ldpc.emplace(data.payload_bits, counter.coded_bits(segments),
                          counter.coded_bits(segments + 1), data.rate, extra);
        segments += data.ldpc->has_extra() ? 1 : 0;
    }
    data.symbols = counter.extent_of(segments).symbols;
    data.last_quarters = counter.extent_of(segments).last_quarters;
    return data;
}

} // namespace

float field::pilot(size_t symbol, size_t index, size_t stream) const
{
    const float* pattern = pilots_by_stream ? ht_stream_pilots[tones->width / 2][stream].data()
                                            : tones->pilot_pattern.data();
    const auto count = static_cast<uint32_t>(tones->pilot_pattern.size());
    const auto place = static_cast<uint32_t>(tones->pilots_rotate ? index + symbol : index);
    return pattern[(count & (count - 1)) == 0 ? place & (count - 1) : place % count] *
           pilot_polarity(first_polarity + symbol);
}

field legacy_signal_field()
{
    return signal_field(legacy_tones(), 1, 0);
}

field ht_signal_field()
{
    return signal_field(legacy_tones(), 2, 1, 0b11);
}

field vht_signal_field()
{
    return signal_field(legacy_tones(), 2, 1, 0b10);
}

field vht_signal_b_field(int width)
{
    return signal_field(ht_tones(width), 1, 3);
}

field he_legacy_signal_field(bool repetition)
{
    return signal_field(he_legacy_signal_tones(), 1, repetition ? 1 : 0);
}

field he_signal_field()
{
    return signal_field(he_signal_tones(), 2, 2);
}

field empty_data_field(const packet_mode& mode)
{
    const bool legacy = mode.format == packet_format::legacy;
    const bool he = mode.format == packet_format::he;
    const bool ht = mode.format == packet_format::ht;
    const auto [scheme, rate] =
        legacy ? legacy_rates.at(mode.mcs) : later_rates.at(ht ? mode.mcs % ht_rates : mode.mcs);
    field data;
    data.tones = legacy ? &legacy_tones()
                 : he   ? &he_tones(width_of(mode))
                        : &ht_tones(width_of(mode));
    data.scheme = scheme;
    data.rate = rate;
    data.tone_mapped = mode.coding == channel_coding::ldpc && !ht;
    data.guard = guard_ticks(mode);
    data.first_polarity = signal_symbols.at(static_cast<size_t>(mode.format));
    data.streams = mode.streams;
    data.stbc = mode.stbc;
    data.pilots_by_stream = ht && data.space_time_streams() > 1;
    if (mode.format == packet_format::vht && mode.coding == channel_coding::bcc)
        data.encoders = divide_up(data.data_bits_per_symbol(), most_bits_per_encoder);
    data.midamble_period = mode.midamble_period;
    data.midamble_ticks = training_ticks(mode);
    return data;
}

field data_field(const packet_mode& mode, size_t bytes)
{
    field data = empty_data_field(mode);
    data.payload_bits = service_bits + 8 * bytes;
    if (mode.format == packet_format::vht || mode.format == packet_format::he)
        return padded_field(
            mode, segment_counter(mode, data).needed_for(data.payload_bits + tail_bits_of(mode)),
            std::nullopt);
    if (mode.coding == channel_coding::ldpc) {
        data.ldpc.emplace(data.payload_bits, data.group() * data.coded_bits_per_symbol(),
                          data.rate);
        data.symbols = data.ldpc->available_bits() / data.coded_bits_per_symbol();
    } else {
        data.symbols =
            round_up(divide_up(data.payload_bits + conv::tail_bits, data.data_bits_per_symbol()),
                     data.group());
    }
    return data;
}

std::optional<field> data_field(const packet_mode& mode, data_extent extent)
{
    const field empty = empty_data_field(mode);
    const segment_counter counter(mode, empty);
    const bool extra = extent.ldpc_extra && mode.coding == channel_coding::ldpc;
    const size_t segments = excess(counter.count(extent), extra ? 1 : 0);
    if (counter.data_bits(segments) < service_bits + 8 + tail_bits_of(mode))
        return std::nullopt;
    return padded_field(mode, segments, extra);
}

const tone_plan& training_tones(const packet_mode& mode)
{
    return mode.format == packet_format::he ? he_tones(width_of(mode), mode.he.ltf_size)
                                            : ht_tones(width_of(mode));
}

int training_guard(const packet_mode& mode)
{
    return mode.format == packet_format::he ? guard_ticks(mode) : long_guard;
}

int training_ticks(const packet_mode& mode)
{
    return space_time_streams(mode) * (training_guard(mode) + training_tones(mode).period);
}

} // namespace gr::softfec::wlan
