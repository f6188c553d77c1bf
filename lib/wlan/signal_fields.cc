// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/signal_fields.h"

#include "common/arithmetic.h"
#include "wlan/checksums.h"

#include <algorithm>
#include <array>

namespace gr::softfec::wlan {
namespace {

struct subfield {
    unsigned first;
    unsigned width;

    uint64_t get(uint64_t bits) const { return bits >> first & ((uint64_t{1} << width) - 1); }
    bool is_set(uint64_t bits) const { return get(bits) != 0; }
    template <class Value>
    uint64_t put(Value value) const
    {
        return static_cast<uint64_t>(value) << first;
    }
};

namespace l_sig {
constexpr subfield rate{0, 4};
constexpr subfield length{5, 12};
constexpr subfield parity{17, 1};
constexpr std::array<uint64_t, 8> rate_by_mcs{0xb, 0xf, 0xa, 0xe, 0x9, 0xd, 0x8, 0xc};
} // namespace l_sig

namespace ht_sig {
constexpr subfield mcs{0, 7};
constexpr subfield wide_channel{7, 1};
constexpr subfield length{8, 16};
constexpr subfield smoothing{24, 1};
constexpr subfield not_sounding{25, 1};
constexpr subfield reserved{26, 1};
constexpr subfield aggregation{27, 1};
constexpr subfield stbc{28, 2};
constexpr subfield ldpc{30, 1};
constexpr subfield short_guard{31, 1};
constexpr subfield extension_streams{32, 2};
constexpr subfield crc{34, 8};
} // namespace ht_sig

} // namespace

uint64_t legacy_signal::pack() const
{
    const uint64_t bits = l_sig::rate.put(l_sig::rate_by_mcs.at(mcs)) | l_sig::length.put(length);
    return bits | l_sig::parity.put(odd_parity(bits));
}

std::optional<legacy_signal> legacy_signal::unpack(uint64_t bits)
{
    const auto& rates = l_sig::rate_by_mcs;
    const auto* rate = std::find(rates.begin(), rates.end(), l_sig::rate.get(bits));
    if (odd_parity(bits) || rate == rates.end())
        return std::nullopt;
    return legacy_signal{static_cast<int>(rate - rates.begin()), l_sig::length.get(bits)};
}

uint64_t ht_signal::pack() const
{
    const uint64_t bits = ht_sig::mcs.put(mode.mcs) | ht_sig::wide_channel.put(wide_channel) |
                          ht_sig::length.put(length) | ht_sig::smoothing.put(1) |
                          ht_sig::not_sounding.put(1) | ht_sig::reserved.put(1) |
                          ht_sig::aggregation.put(mode.aggregated) |
                          ht_sig::stbc.put(space_time_streams) |
                          ht_sig::ldpc.put(mode.coding == channel_coding::ldpc) |
                          ht_sig::short_guard.put(mode.short_guard) |
                          ht_sig::extension_streams.put(extension_streams);
    return bits | ht_sig::crc.put(header_crc(bits, ht_sig::crc.first));
}

std::optional<ht_signal> ht_signal::unpack(uint64_t bits)
{
    if (ht_sig::crc.get(bits) != header_crc(bits, ht_sig::crc.first))
        return std::nullopt;
    ht_signal signal;
    signal.mode = {packet_format::ht, static_cast<int>(ht_sig::mcs.get(bits)),
                   ht_sig::ldpc.is_set(bits) ? channel_coding::ldpc : channel_coding::bcc,
                   ht_sig::short_guard.is_set(bits), ht_sig::aggregation.is_set(bits)};
    signal.length = ht_sig::length.get(bits);
    signal.wide_channel = ht_sig::wide_channel.is_set(bits);
    signal.space_time_streams = ht_sig::stbc.get(bits);
    signal.extension_streams = ht_sig::extension_streams.get(bits);
    return signal;
}

} // namespace gr::softfec::wlan
