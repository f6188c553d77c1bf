// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/signal_fields.h"

#include "base/arithmetic.h"
#include "codes/conv/trellis.h"
#include "phy/wlan/format/checksums.h"

#include <algorithm>
#include <array>
#include <utility>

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

// IEEE 802.11-2020, 17.3.4.
namespace l_sig {
constexpr subfield rate{0, 4};
constexpr subfield length{5, 12};
constexpr subfield parity{17, 1};
constexpr std::array<uint64_t, 8> rate_by_mcs{0xb, 0xf, 0xa, 0xe, 0x9, 0xd, 0x8, 0xc};
} // namespace l_sig

// IEEE 802.11-2020, 19.3.9.4.3.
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

// IEEE 802.11-2020, 21.3.8.3.3.
namespace vht_sig {
constexpr subfield bandwidth{0, 2};
constexpr subfield stbc{3, 1};
constexpr subfield group{4, 6};
constexpr subfield more_streams{10, 3};
constexpr subfield short_guard{24, 1};
constexpr subfield one_symbol_less{25, 1};
constexpr subfield ldpc{26, 1};
constexpr subfield ldpc_extra{27, 1};
constexpr subfield mcs{28, 4};
constexpr subfield crc{34, 8};
constexpr uint64_t reserved = 1ULL << 2 | 1ULL << 23 | 1ULL << 33;
constexpr uint64_t group_of_one_station = 63; ///< 0 is that of its access point
} // namespace vht_sig

// IEEE 802.11ax-2021, 27.3.11.7.
namespace he_sig {
constexpr subfield single_user{0, 1};
constexpr subfield beam_change{1, 1};
constexpr subfield mcs{3, 4};
constexpr subfield dcm{7, 1};
constexpr subfield bandwidth{19, 2};
constexpr subfield guard_and_ltf{21, 2};
constexpr subfield more_streams{23, 3};
constexpr subfield more_streams_with_midambles{23, 2};
constexpr subfield rarer_midambles{25, 1};
constexpr subfield txop{26, 7};
constexpr subfield ldpc{33, 1};
constexpr subfield ldpc_extra{34, 1};
constexpr subfield stbc{35, 1};
constexpr subfield padding_factor{37, 2};
constexpr subfield one_symbol_less{39, 1};
constexpr subfield doppler{41, 1};
constexpr subfield crc{42, 4};
constexpr uint64_t reserved = 1ULL << 14 | 1ULL << 40;
constexpr uint64_t no_duration = 127;
/// DCM and STBC together mean neither, but 0.8 us in place of the last guard interval.
constexpr std::array<he_options, 4> guards_and_ltfs{{{800, 1}, {800, 2}, {1600, 2}, {3200, 4}}};
} // namespace he_sig

channel_coding coding_of(bool ldpc)
{
    return ldpc ? channel_coding::ldpc : channel_coding::bcc;
}

/// The CRC covers all bits before it, and may be cut short.
uint64_t with_crc(uint64_t bits, subfield crc)
{
    const subfield covered{0, crc.first};
    return covered.get(bits) | crc.put(subfield{0, crc.width}.get(header_crc(bits, crc.first)));
}

bool crc_holds(uint64_t bits, subfield crc)
{
    return crc.get(bits) == crc.get(with_crc(bits, crc));
}

/// The length in units of four bytes, then reserved ones; and how many bits those are.
std::pair<uint64_t, size_t> fields_of(const vht_signal_b& signal)
{
    const size_t length_bits = 17 + 2 * (signal.width / 2);
    const size_t reserved_bits = signal.width == 1 ? 3 : 2;
    return {divide_up(signal.bytes, 4) | ((1U << reserved_bits) - 1) << length_bits,
            length_bits + reserved_bits};
}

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
    return with_crc(bits, ht_sig::crc);
}

std::optional<ht_signal> ht_signal::unpack(uint64_t bits)
{
    if (!crc_holds(bits, ht_sig::crc))
        return std::nullopt;
    ht_signal signal;
    signal.mode = {packet_format::ht, static_cast<int>(ht_sig::mcs.get(bits)),
                   coding_of(ht_sig::ldpc.is_set(bits)), ht_sig::short_guard.is_set(bits),
                   ht_sig::aggregation.is_set(bits)};
    signal.length = ht_sig::length.get(bits);
    signal.wide_channel = ht_sig::wide_channel.is_set(bits);
    signal.space_time_streams = ht_sig::stbc.get(bits);
    signal.extension_streams = ht_sig::extension_streams.get(bits);
    return signal;
}

uint64_t vht_signal::pack() const
{
    return with_crc(
        vht_sig::reserved | vht_sig::bandwidth.put(width_of(mode) / 2) | vht_sig::stbc.put(stbc) |
            vht_sig::group.put(multi_user ? 1 : vht_sig::group_of_one_station) |
            vht_sig::more_streams.put(streams - 1) | vht_sig::short_guard.put(mode.short_guard) |
            vht_sig::one_symbol_less.put(one_symbol_less) |
            vht_sig::ldpc.put(mode.coding == channel_coding::ldpc) |
            vht_sig::ldpc_extra.put(ldpc_extra) | vht_sig::mcs.put(mode.mcs),
        vht_sig::crc);
}

std::optional<vht_signal> vht_signal::unpack(uint64_t bits)
{
    if (!crc_holds(bits, vht_sig::crc))
        return std::nullopt;
    vht_signal signal;
    signal.mode = {packet_format::vht,
                   static_cast<int>(vht_sig::mcs.get(bits)),
                   coding_of(vht_sig::ldpc.is_set(bits)),
                   vht_sig::short_guard.is_set(bits),
                   true,
                   20 << vht_sig::bandwidth.get(bits)};
    signal.one_symbol_less = vht_sig::one_symbol_less.is_set(bits);
    signal.ldpc_extra = vht_sig::ldpc_extra.is_set(bits);
    signal.streams = vht_sig::more_streams.get(bits) + 1;
    signal.stbc = vht_sig::stbc.is_set(bits);
    signal.multi_user = vht_sig::group.get(bits) % vht_sig::group_of_one_station != 0;
    return signal;
}

std::vector<uint8_t> vht_signal_b::bits() const
{
    const auto [fields, count] = fields_of(*this);
    std::vector<uint8_t> unpacked(vht_signal_b_field(width).data_bits_per_symbol());
    for (size_t i = 0; i < width * (count + conv::tail_bits); ++i)
        unpacked[i] = fields >> i % (count + conv::tail_bits) & 1;
    return unpacked;
}

uint16_t vht_signal_b::service() const
{
    const auto [fields, count] = fields_of(*this);
    return header_crc(fields, count) << 8;
}

uint64_t he_signal::pack() const
{
    const bool long_ltf_short_guard = mode.he.ltf_size == 4 && mode.he.guard_ns == 800;
    const int guard_and_ltf = mode.he.ltf_size == 4      ? 3
                              : mode.he.guard_ns == 1600 ? 2
                                                         : mode.he.ltf_size - 1;
    const bool ldpc = mode.coding == channel_coding::ldpc;
    return with_crc(
        he_sig::reserved | he_sig::single_user.put(!trigger_based) | he_sig::beam_change.put(1) |
            he_sig::mcs.put(mode.mcs) | he_sig::dcm.put(dcm || long_ltf_short_guard) |
            he_sig::bandwidth.put(width_of(mode) / 2) | he_sig::guard_and_ltf.put(guard_and_ltf) |
            he_sig::more_streams.put(streams - 1) | he_sig::txop.put(he_sig::no_duration) |
            he_sig::ldpc.put(ldpc) | he_sig::ldpc_extra.put(ldpc_extra || !ldpc) |
            he_sig::stbc.put(stbc || long_ltf_short_guard) |
            he_sig::padding_factor.put(last_quarters % 4) |
            he_sig::one_symbol_less.put(one_symbol_less) |
            he_sig::doppler.put(mode.midamble_period != 0) |
            he_sig::rarer_midambles.put(mode.midamble_period == 20),
        he_sig::crc);
}

std::optional<he_signal> he_signal::unpack(uint64_t bits)
{
    if (!crc_holds(bits, he_sig::crc))
        return std::nullopt;
    he_signal signal;
    signal.mode = {packet_format::he,
                   static_cast<int>(he_sig::mcs.get(bits)),
                   coding_of(he_sig::ldpc.is_set(bits)),
                   false,
                   true,
                   20 << he_sig::bandwidth.get(bits),
                   he_sig::guards_and_ltfs.at(he_sig::guard_and_ltf.get(bits))};
    signal.one_symbol_less = he_sig::one_symbol_less.is_set(bits);
    signal.ldpc_extra = he_sig::ldpc_extra.is_set(bits);
    signal.last_quarters = (he_sig::padding_factor.get(bits) + 3) % 4 + 1;
    signal.streams = he_sig::more_streams.get(bits) + 1;
    signal.stbc = he_sig::stbc.is_set(bits);
    signal.dcm = he_sig::dcm.is_set(bits);
    if (he_sig::doppler.is_set(bits)) {
        signal.streams = he_sig::more_streams_with_midambles.get(bits) + 1;
        signal.mode.midamble_period = he_sig::rarer_midambles.is_set(bits) ? 20 : 10;
    }
    signal.trigger_based = !he_sig::single_user.is_set(bits);
    if (signal.stbc && signal.dcm && signal.mode.he.ltf_size == 4) {
        signal.stbc = signal.dcm = false;
        signal.mode.he.guard_ns = 800;
    }
    return signal;
}

} // namespace gr::softfec::wlan
