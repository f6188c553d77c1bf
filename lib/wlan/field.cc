// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/field.h"

#include "common/arithmetic.h"
#include "conv/trellis.h"
#include "wlan/scrambler.h"

#include <array>

namespace gr::softfec::wlan {
namespace {

struct modulation_and_coding {
    modulation scheme;
    code_rate rate;
};

struct format_description {
    const tone_plan& (*tones)();
    size_t signal_symbols;
    std::array<modulation_and_coding, 8> by_mcs;
};

constexpr format_description legacy_format{legacy_tones,
                                           1,
                                           {{{modulation::bpsk, {1, 2}},
                                             {modulation::bpsk, {3, 4}},
                                             {modulation::qpsk, {1, 2}},
                                             {modulation::qpsk, {3, 4}},
                                             {modulation::qam16, {1, 2}},
                                             {modulation::qam16, {3, 4}},
                                             {modulation::qam64, {2, 3}},
                                             {modulation::qam64, {3, 4}}}}};

constexpr format_description ht_format{ht_tones,
                                       3,
                                       {{{modulation::bpsk, {1, 2}},
                                         {modulation::qpsk, {1, 2}},
                                         {modulation::qpsk, {3, 4}},
                                         {modulation::qam16, {1, 2}},
                                         {modulation::qam16, {3, 4}},
                                         {modulation::qam64, {2, 3}},
                                         {modulation::qam64, {3, 4}},
                                         {modulation::qam64, {5, 6}}}}};

field signal_field(size_t symbols, size_t first_polarity)
{
    field signal;
    signal.symbols = symbols;
    signal.payload_bits = symbols * signal.data_bits_per_symbol() - conv::tail_bits;
    signal.first_polarity = first_polarity;
    return signal;
}

} // namespace

float field::pilot(size_t symbol, size_t index) const
{
    const size_t place = tones->pilots_rotate ? index + symbol : index;
    return tones->pilot_pattern[place % tones->pilot_pattern.size()] *
           pilot_polarity(first_polarity + symbol);
}

field legacy_signal_field()
{
    return signal_field(1, 0);
}

field ht_signal_field()
{
    field signal = signal_field(2, 1);
    signal.on_imaginary_axis = true;
    return signal;
}

field data_field(const packet_mode& mode, size_t psdu_bytes)
{
    const format_description& format = mode.format == packet_format::ht ? ht_format : legacy_format;
    field data;
    data.tones = &format.tones();
    data.scheme = format.by_mcs.at(mode.mcs).scheme;
    data.rate = format.by_mcs.at(mode.mcs).rate;
    data.payload_bits = service_bits + 8 * psdu_bytes;
    data.guard = mode.short_guard ? short_guard : long_guard;
    data.first_polarity = format.signal_symbols;
    if (mode.coding == channel_coding::ldpc) {
        data.ldpc.emplace(data.payload_bits, data.coded_bits_per_symbol(), data.rate);
        data.symbols = data.ldpc->available_bits() / data.coded_bits_per_symbol();
    } else {
        data.symbols = divide_up(data.payload_bits + conv::tail_bits, data.data_bits_per_symbol());
    }
    return data;
}

} // namespace gr::softfec::wlan
