// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/packet_timing.h"

#include "base/arithmetic.h"
#include "phy/wlan/dsss/format.h"

namespace gr::softfec::wlan {
namespace {

constexpr int ticks_per_us = 20;

/// L-SIG counts three bytes a symbol, less these. The remainder marks an HE packet for one user.
size_t uncounted_bytes(const packet_mode& mode)
{
    return mode.format == packet_format::he ? 5 : 3;
}

} // namespace

size_t header_ticks(const packet_mode& mode)
{
    // Two signal symbols and the short training field; also VHT-SIG-B, or HE's repeated L-SIG.
    const size_t legacy_symbols = mode.format == packet_format::ht ? 3 : 4;
    return legacy_symbols * legacy_symbol + training_ticks(mode);
}

int64_t preamble_ns(const packet_mode& mode)
{
    if (mode.format == packet_format::dsss)
        return int64_t{1000} * dsss::preamble_of(mode).microseconds_to_data();
    constexpr size_t to_end_of_legacy_signal = 5 * legacy_symbol;
    const size_t later = mode.format == packet_format::legacy ? 0 : header_ticks(mode);
    return static_cast<int64_t>(to_end_of_legacy_signal + later) * tick_ns(mode);
}

legacy_duration duration_of(const packet_mode& mode, const field& data)
{
    const size_t data_end = header_ticks(mode) + data.ticks();
    const size_t extension =
        mode.format == packet_format::he ? mode.he.extension_us * ticks_per_us : 0;
    const size_t symbols = divide_up(data_end + extension, legacy_symbol);
    return {3 * symbols - uncounted_bytes(mode),
            symbols * legacy_symbol >= data_end + data.symbol_ticks()};
}

std::optional<data_span> span_of(const packet_mode& mode, legacy_duration duration)
{
    const size_t ticks = (duration.length + uncounted_bytes(mode)) / 3 * legacy_symbol;
    if (ticks < header_ticks(mode))
        return std::nullopt;
    const field data = empty_data_field(mode);
    const size_t symbol_ticks = data.symbol_ticks();
    const size_t unused = duration.one_symbol_less ? 1 : 0;
    size_t rest = ticks - header_ticks(mode);
    if (data.midamble_period != 0)
        rest -= excess(rest, (unused + 2) * symbol_ticks) /
                (data.midamble_period * symbol_ticks + data.midamble_ticks) * data.midamble_ticks;
    const size_t symbols = excess(rest / symbol_ticks, unused);
    const size_t spare_symbols = (rest - symbols * symbol_ticks) / legacy_symbol;
    return data_span{symbols, static_cast<int>(std::min<size_t>(spare_symbols, 4) * legacy_symbol /
                                               ticks_per_us)};
}

} // namespace gr::softfec::wlan
