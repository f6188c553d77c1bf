// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/format.h"

#include "base/names.h"
#include "base/reject.h"

#include <cmath>

namespace gr::softfec::dvbs2 {
namespace {

/// Tables 12 and 13: MODCOD 1 to 28, with the ideal Es/N0 in dB.
constexpr std::array<named<float>, 28> modcods{
    {{"qpsk-1/4", -2.35F},   {"qpsk-1/3", -1.24F},    {"qpsk-2/5", -0.30F},
     {"qpsk-1/2", 1.00F},    {"qpsk-3/5", 2.23F},     {"qpsk-2/3", 3.10F},
     {"qpsk-3/4", 4.03F},    {"qpsk-4/5", 4.68F},     {"qpsk-5/6", 5.18F},
     {"qpsk-8/9", 6.20F},    {"qpsk-9/10", 6.42F},    {"8psk-3/5", 5.50F},
     {"8psk-2/3", 6.62F},    {"8psk-3/4", 7.91F},     {"8psk-5/6", 9.35F},
     {"8psk-8/9", 10.69F},   {"8psk-9/10", 10.98F},   {"16apsk-2/3", 8.97F},
     {"16apsk-3/4", 10.21F}, {"16apsk-4/5", 11.03F},  {"16apsk-5/6", 11.61F},
     {"16apsk-8/9", 12.89F}, {"16apsk-9/10", 13.13F}, {"32apsk-3/4", 12.73F},
     {"32apsk-4/5", 13.64F}, {"32apsk-5/6", 14.28F},  {"32apsk-8/9", 15.69F},
     {"32apsk-9/10", 16.05F}}};

std::string rate_of(const mode& frame)
{
    const std::string name = frame.name();
    return name.substr(name.find('-') + 1);
}

} // namespace

std::string mode::name() const
{
    require_range("the MODCOD", modcod, size_t{1}, modcods.size());
    return std::string(modcods[modcod - 1].name);
}

int parse_modcod(const std::string& name)
{
    std::vector<std::string_view> names;
    names.reserve(modcods.size());
    for (const auto& one : modcods)
        names.push_back(one.name);
    return static_cast<int>(find_name("MODCOD", name, names)) + 1;
}

bool carries_data(const mode& frame)
{
    return frame.modcod >= 1 && frame.modcod <= static_cast<int>(modcods.size()) &&
           !(frame.is_short && rate_of(frame) == "9/10");
}

frame_layout::frame_layout(const mode& frame)
{
    if (frame.modcod == dummy_modcod)
        return;
    bits_per_symbol = frame.modcod <= 11 ? 2 : frame.modcod <= 17 ? 3 : frame.modcod <= 23 ? 4 : 5;
    data_symbols = (frame.is_short ? 16200 : 64800) / bits_per_symbol;
    has_pilots = frame.has_pilots;
    reverses_bits = frame.name() == "8psk-3/5";
}

size_t frame_layout::first_bit(size_t place) const
{
    return bits_per_symbol == 2
               ? place
               : (reverses_bits ? bits_per_symbol - 1 - place : place) * data_symbols;
}

std::string code_of(const mode& frame)
{
    return (frame.is_short ? "dvbs2-short-" : "dvbs2-normal-") + rate_of(frame) + "+bch";
}

constellation points_of(const mode& frame)
{
    const std::string name = "dvbs2-" + frame.name();
    return named_constellation(
        frame_layout(frame).bits_per_symbol < 4 ? name.substr(0, name.rfind('-')) : name);
}

float ideal_snr(const mode& frame)
{
    return std::pow(10.0F, modcods[frame.modcod - 1].value / 10);
}

std::array<sample, header_symbols> header_of(const mode& frame)
{
    constexpr uint32_t start = 0x18d2e82;
    constexpr std::array<uint32_t, 6> rows{0x55555555, 0x33333333, 0x0f0f0f0f,
                                           0x00ff00ff, 0x0000ffff, 0xffffffff};
    constexpr uint64_t scrambler = 0x719d83c953422dfa;
    uint32_t word = 0;
    for (size_t row = 0; row < rows.size(); ++row)
        if (((2 * frame.modcod + (frame.is_short ? 1 : 0)) >> (rows.size() - 1 - row) & 1) != 0)
            word ^= rows[row];

    std::array<sample, header_symbols> symbols{};
    for (size_t i = 0; i < header_symbols; ++i) {
        const size_t after = header_symbols - 1 - i;
        const uint64_t bit =
            i < start_symbols ? start >> (start_symbols - 1 - i)
                              : word >> after / 2 ^ scrambler >> after ^ (frame.has_pilots ? i : 0);
        symbols[i] =
            pilot * (i % 2 == 0 ? sample(1) : sample(0, 1)) * ((bit & 1) != 0 ? -1.0F : 1.0F);
    }
    return symbols;
}

sample_vector scrambling_sequence(uint32_t gold_code)
{
    constexpr size_t period = (1 << 18) - 1;
    require_range("the Gold code", gold_code, size_t{0}, period - 2);
    std::vector<uint8_t> x(period);
    std::vector<uint8_t> y(period, 1);
    x[0] = 1;
    for (size_t i = 0; i + 18 < period; ++i) {
        x[i + 18] = x[i + 7] ^ x[i];
        y[i + 18] = y[i + 10] ^ y[i + 7] ^ y[i + 5] ^ y[i];
    }
    const auto z = [&](size_t i) { return x[(i + gold_code) % period] ^ y[i % period]; };
    constexpr std::array<sample, 4> turns{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    sample_vector factors(longest_frame);
    for (size_t i = 0; i < factors.size(); ++i)
        factors[i] = turns[2 * z(i + 131072) + z(i)];
    return factors;
}

} // namespace gr::softfec::dvbs2
