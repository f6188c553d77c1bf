// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/dsss/format.h"

#include "base/arithmetic.h"

#include <boost/crc.hpp>

namespace gr::softfec::wlan::dsss {
namespace {

// The SERVICE field: IEEE 802.11-2020, 16.2.3.5.
constexpr uint64_t has_pbcc = 1 << 11;
constexpr uint64_t one_byte_less = 1 << 15;

constexpr size_t max_bytes = 4095;

/// From two bits, the first lowest, to the turn that they stand for; and back.
constexpr std::array<unsigned, 4> turn_of_pair{0, 3, 1, 2};
constexpr std::array<unsigned, 4> pair_of_turn{0, 2, 3, 1};

uint64_t with_crc(uint64_t bits)
{
    boost::crc_optimal<16, 0x1021, 0xffff, 0xffff, true, true> crc;
    for (int byte = 0; byte < 4; ++byte)
        crc.process_byte(bits >> 8 * byte & 0xff);
    return (bits & 0xffffffff) | uint64_t{crc.checksum()} << 32;
}

unsigned swapped_pair(unsigned bits)
{
    return (bits & 1) << 1 | (bits >> 1 & 1);
}

/// CCK turns every other symbol by half a turn more.
unsigned alternation(int mcs, size_t number)
{
    return coding_of(mcs) == channel_coding::cck ? 2 * (number % 2) : 0;
}

unsigned nearest_phase(sample value)
{
    if (std::abs(value.real()) >= std::abs(value.imag()))
        return value.real() < 0 ? 2 : 0;
    return value.imag() < 0 ? 3 : 1;
}

/// The value turned back by 0, 1, 2 and 3 quarters.
std::array<sample, 4> turned_back(sample value)
{
    const sample quarter(value.imag(), -value.real());
    return {value, quarter, -value, -quarter};
}

/// The words are products of three factors, so their correlations share partial sums. Of the last
/// factor and the common phase, the best can be read off for each half of the word alone.
symbol_phases despread_cck(int mcs, const sample* chips)
{
    const bool is_full = mcs == 3;
    const std::array<std::array<sample, 4>, 4> firsts{turned_back(chips[0]), turned_back(chips[2]),
                                                      turned_back(chips[4]), turned_back(chips[6])};
    symbol_phases best;
    float most = -1;
    for (unsigned second = is_full ? 0 : 1; second < 4; second += is_full ? 1 : 2) {
        const auto early_first = turned_back(firsts[0][second] + chips[1]);
        const auto late_first = turned_back(firsts[2][second] + chips[5]);
        for (unsigned third = 0; third < (is_full ? 4 : 1); ++third) {
            const sample early = early_first[third] + firsts[1][second] - chips[3];
            const sample late = late_first[third] - firsts[3][second] + chips[7];
            // At 5.5 Mb/s the halves are equal or opposite, and so share an axis.
            const float along = std::abs(early.real()) + std::abs(late.real());
            const float across = std::abs(early.imag()) + std::abs(late.imag());
            const auto size = [](sample half) {
                return std::max(std::abs(half.real()), std::abs(half.imag()));
            };
            const float match = is_full ? size(early) + size(late) : std::max(along, across);
            if (match <= most)
                continue;
            most = match;
            const auto phase = [&](sample half) {
                return nearest_phase(is_full          ? half
                                     : along > across ? sample(half.real(), 0)
                                                      : sample(0, half.imag()));
            };
            best = {phase(late), {second, third, (phase(early) - phase(late)) % 4}};
        }
    }
    return best;
}

} // namespace

uint64_t header::pack() const
{
    const size_t rate = rates_100_kbps.at(mcs);
    const size_t microseconds = divide_up(80 * bytes, rate);
    return with_crc(rate | (microseconds * rate / 80 > bytes ? one_byte_less : 0) |
                    microseconds << 16);
}

std::optional<header> header::unpack(uint64_t bits)
{
    if (with_crc(bits) != bits)
        return std::nullopt;
    const auto* rate = std::find(rates_100_kbps.begin(), rates_100_kbps.end(), bits & 0xff);
    const auto mcs = static_cast<int>(rate - rates_100_kbps.begin());
    if (rate == rates_100_kbps.end() || (mcs >= 2 && (bits & has_pbcc) != 0))
        return header{-1};
    const size_t bytes =
        excess((bits >> 16 & 0xffff) * *rate / 80, mcs == 3 && (bits & one_byte_less) != 0 ? 1 : 0);
    if (bytes > max_bytes)
        return std::nullopt;
    return header{mcs, bytes};
}

/// 16.3.6.4 and 16.3.6.6.
symbol_phases phases_of(int mcs, unsigned bits, size_t number, unsigned before)
{
    const unsigned turn = mcs == 0 ? 2 * bits : turn_of_pair[bits % 4];
    symbol_phases phases{(before + turn + alternation(mcs, number)) % 4};
    if (mcs == 2)
        phases.word = {2 * (bits >> 2 & 1) + 1, 0, 2 * (bits >> 3 & 1)};
    if (mcs == 3)
        phases.word = {swapped_pair(bits >> 2), swapped_pair(bits >> 4), swapped_pair(bits >> 6)};
    return phases;
}

unsigned bits_of(int mcs, const symbol_phases& phases, size_t number, unsigned before)
{
    const unsigned turn = (phases.common - before - alternation(mcs, number)) % 4;
    const auto [second, third, fourth] = phases.word;
    if (mcs == 0)
        return turn / 2;
    if (mcs == 2)
        return pair_of_turn[turn] | second / 2 << 2 | fourth / 2 << 3;
    return pair_of_turn[turn] | swapped_pair(second) << 2 | swapped_pair(third) << 4 |
           swapped_pair(fourth) << 6;
}

void spread(int mcs, const symbol_phases& phases, sample* chips)
{
    if (coding_of(mcs) == channel_coding::barker) {
        std::transform(barker.begin(), barker.end(), chips,
                       [turn = quarter_turns(phases.common)](float sign) { return sign * turn; });
        return;
    }
    for (unsigned chip = 0; chip < cck_chips; ++chip) {
        unsigned phase = phases.common + (chip == 3 || chip == 6 ? 2 : 0);
        for (unsigned factor = 0; factor < 3; ++factor)
            phase += (chip >> factor & 1) == 0 ? phases.word[factor] : 0;
        chips[chip] = quarter_turns(phase);
    }
}

symbol_phases despread(int mcs, const sample* chips, unsigned before)
{
    if (coding_of(mcs) == channel_coding::cck)
        return despread_cck(mcs, chips);
    const sample sum = std::inner_product(barker.begin(), barker.end(), chips, sample());
    if (mcs == 1)
        return {nearest_phase(sum)};
    return {(before + (std::real(sum * std::conj(quarter_turns(before))) < 0 ? 2 : 0)) % 4};
}

} // namespace gr::softfec::wlan::dsss
