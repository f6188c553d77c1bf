// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <gnuradio/softfec/wlan/packet.h>

// The packets of 802.11b: IEEE 802.11-2020, clauses 15 and 16. Bits go lowest first. Phases count
// quarter turns.

namespace gr::softfec::wlan::dsss {

constexpr double samples_per_chip = sample_rate / 11e6;

/// By MCS, as the SIGNAL field has them.
constexpr std::array<int, 4> rates_100_kbps{10, 20, 55, 110};
constexpr std::array<size_t, 4> symbol_bits{1, 2, 4, 8};

constexpr std::array<float, 11> barker{1, -1, 1, 1, -1, 1, 1, 1, -1, -1, -1};
constexpr size_t cck_chips = 8;

constexpr channel_coding coding_of(int mcs)
{
    return mcs < 2 ? channel_coding::barker : channel_coding::cck;
}

constexpr size_t symbol_chips(int mcs)
{
    return coding_of(mcs) == channel_coding::barker ? barker.size() : cck_chips;
}

constexpr size_t delimiter_bits = 16;
constexpr size_t header_bits = 48;

/// 16.2.2 to 16.2.4. The SYNC field and the delimiter go at 1 Mb/s.
struct preamble {
    bool is_short;
    size_t sync_bits;
    unsigned sync_bit;
    uint16_t delimiter;
    int header_mcs;
    unsigned scrambler_seed;

    constexpr size_t microseconds_to_header() const { return sync_bits + delimiter_bits; }
    constexpr int64_t microseconds_to_data() const
    {
        return static_cast<int64_t>(microseconds_to_header() +
                                    header_bits / symbol_bits[header_mcs]);
    }
};

constexpr std::array<preamble, 2> preambles{
    {{false, 128, 1, 0xf3a0, 0, 0x1b}, {true, 56, 0, 0x05cf, 1, 0x6c}}};

constexpr const preamble& preamble_of(const packet_mode& mode)
{
    return preambles[mode.short_preamble ? 1 : 0];
}

/// Each bit on the air is the plain one plus those sent four and seven before.
struct scrambler {
    unsigned sent = 0; ///< the latest lowest

    unsigned key() const { return (sent >> 3 ^ sent >> 6) & 1; }

    unsigned scramble(unsigned plain)
    {
        sent = sent << 1 | (plain ^ key());
        return sent & 1;
    }

    unsigned descramble(unsigned received)
    {
        const unsigned plain = received ^ key();
        sent = sent << 1 | received;
        return plain;
    }
};

struct header {
    int mcs = 0; ///< negative for a rate or a code that 802.11b lacks, or leaves optional
    size_t bytes = 0;

    uint64_t pack() const;
    /// Empty if the CRC is wrong.
    static std::optional<header> unpack(uint64_t bits);
};

inline sample quarter_turns(unsigned phase)
{
    constexpr std::array<sample, 4> turns{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    return turns[phase % 4];
}

/// A symbol's own phase, and the three that choose a CCK word.
struct symbol_phases {
    unsigned common = 0;
    std::array<unsigned, 3> word{};
};

/// Of the symbol with this number in its field, after one with the common phase `before`.
symbol_phases phases_of(int mcs, unsigned bits, size_t number, unsigned before);
unsigned bits_of(int mcs, const symbol_phases& phases, size_t number, unsigned before);

/// Writes symbol_chips(mcs) values.
void spread(int mcs, const symbol_phases& phases, sample* chips);

/// The symbol that fits these chips best.
symbol_phases despread(int mcs, const sample* chips, unsigned before);

} // namespace gr::softfec::wlan::dsss
