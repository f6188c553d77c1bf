// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"
#include "phy/wlan/format/ldpc_framing.h"
#include "phy/wlan/format/tone_plan.h"

#include <gnuradio/softfec/modem/qam.h>
#include <gnuradio/softfec/wlan/packet.h>

#include <optional>

namespace gr::softfec::wlan {

constexpr size_t service_bits = 16;       ///< IEEE 802.11-2020, 17.3.5.2
constexpr size_t max_legacy_bytes = 4095; ///< 17.3.4.3
constexpr size_t max_ht_bytes = 65535;    ///< 19.3.9.4.3
/// The longest packet that L-SIG can announce: 5.484 ms.
constexpr size_t max_packet_ticks = 109680;

constexpr int ht_rates = 8; ///< for each number of streams

constexpr bool is_bandwidth(int mhz)
{
    return mhz == 5 || mhz == 10 || mhz == 20 || mhz == 40 || mhz == 80;
}

constexpr int width_of(int bandwidth_mhz)
{
    return std::max(bandwidth_mhz / 20, 1);
}

constexpr int width_of(const packet_mode& mode)
{
    return width_of(mode.bandwidth_mhz);
}

constexpr int tick_ns(const packet_mode& mode)
{
    return 1000 / std::clamp(mode.bandwidth_mhz, 1, 20);
}

constexpr int guard_ticks(const packet_mode& mode)
{
    return (mode.format == packet_format::he ? mode.he.guard_ns
            : mode.short_guard               ? 400
                                             : 800) /
           50;
}

/// How far the data of a VHT or HE packet reach, as its header says.
struct data_extent {
    size_t symbols = 0;
    size_t last_quarters = 4; ///< HE fills only so many quarters of its last symbol
    bool ldpc_extra = false;  ///< the last symbol, or quarter, holds only more parity
};

/// A run of OFDM symbols that carries one block of coded bits: a signal field, or the data. The
/// transmitter and the receiver both work from these descriptions.
struct field {
    const tone_plan* tones = &legacy_tones();
    modulation scheme = modulation::bpsk;
    code_rate rate{1, 2};
    std::optional<ldpc_framing> ldpc; ///< convolutional if empty
    bool tone_mapped = false;
    size_t payload_bits = 0; ///< before the tail
    size_t symbols = 0;
    size_t last_quarters = 4;
    int guard = long_guard;
    size_t first_polarity = 0;      ///< its place in the pilots' polarity sequence
    unsigned on_imaginary_axis = 0; ///< a bit for each of the first symbols

    size_t streams = 1;
    bool stbc = false;
    bool pilots_by_stream = false; ///< HT gives each space-time stream its own pattern
    size_t encoders = 1;           ///< convolutional ones, which take the bits in turn
    size_t midamble_period = 0;    ///< in symbols; zero for none
    size_t midamble_ticks = 0;

    size_t space_time_streams() const { return stbc ? 2 : streams; }
    /// STBC codes the symbols in pairs.
    size_t group() const { return stbc ? 2 : 1; }

    const std::vector<uint16_t>& data_tones() const
    {
        return tone_mapped ? tones->mapped_data_tones : tones->data_tones;
    }
    size_t coded_bits_per_stream() const
    {
        return tones->data_tones.size() * bits_per_symbol(scheme);
    }
    size_t coded_bits_per_symbol() const { return streams * coded_bits_per_stream(); }
    /// Of each symbol in the last group; the rest is filling.
    size_t last_coded_bits() const
    {
        return last_quarters == 4 ? coded_bits_per_symbol() : last_quarters * quarter_bits();
    }
    size_t quarter_bits() const { return 60 * streams * tones->width * bits_per_symbol(scheme); }
    size_t data_bits_per_symbol() const
    {
        return coded_bits_per_symbol() * rate.numerator / rate.denominator;
    }
    size_t coded_bits() const { return symbols * coded_bits_per_symbol(); }
    size_t psdu_bytes() const { return (payload_bits - service_bits) / 8; }
    int symbol_ticks() const { return tones->period + guard; }
    /// None comes just before the last symbol.
    size_t midambles() const
    {
        return midamble_period == 0 ? 0 : excess(symbols, 2) / midamble_period;
    }
    /// Where the run of symbols with this number ends, at a midamble or with the field.
    size_t end_of_run(size_t run) const
    {
        return run < midambles() ? (run + 1) * midamble_period : symbols;
    }
    size_t ticks() const { return symbols * symbol_ticks() + midambles() * midamble_ticks; }
    data_extent extent() const { return {symbols, last_quarters, ldpc && ldpc->has_extra()}; }

    bool is_imaginary(size_t symbol) const
    {
        return symbol < 2 && (on_imaginary_axis >> symbol & 1) != 0;
    }
    float pilot(size_t symbol, size_t index, size_t stream = 0) const;
};

field legacy_signal_field();
field ht_signal_field();
field vht_signal_field();
field vht_signal_b_field(int width);
field he_legacy_signal_field(bool repetition);
field he_signal_field();

/// The data of a valid mode, but with no length yet.
field empty_data_field(const packet_mode& mode);

/// For so many bytes; VHT and HE then have room for more, up to psdu_bytes().
field data_field(const packet_mode& mode, size_t bytes);

/// Empty if the extent holds no byte.
std::optional<field> data_field(const packet_mode& mode, data_extent extent);

/// The tones and the guard interval of the long training symbols before the data.
const tone_plan& training_tones(const packet_mode& mode);
int training_guard(const packet_mode& mode);
/// Of all those symbols: one for each space-time stream.
int training_ticks(const packet_mode& mode);

} // namespace gr::softfec::wlan
