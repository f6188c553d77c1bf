// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/format.h"

#include "base/arithmetic.h"
#include "base/frame_check.h"
#include "base/reject.h"

#include <string_view>

namespace gr::softfec::link {
namespace {

constexpr size_t sequence_period = 32767;

/// bit[i] = bit[i - 15] + bit[i - tap]
std::vector<uint8_t> maximal_sequence(std::string_view first_bits, size_t tap)
{
    std::vector<uint8_t> bits(sequence_period);
    for (size_t i = 0; i < bits.size(); ++i)
        bits[i] = i < first_bits.size() ? first_bits[i] - '0' : bits[i - 15] ^ bits[i - tap];
    return bits;
}

} // namespace

float sign_at(size_t place)
{
    // This start gives the preamble the lowest side lobes, and no mean.
    static const std::vector<uint8_t> bits = maximal_sequence("010000000111010", 14);
    return 2.0F * bits[place % sequence_period] - 1;
}

void scramble(uint8_t* bits, size_t count)
{
    static const std::vector<uint8_t> flips = maximal_sequence("110100100010111", 1);
    for (size_t first = 0; first < count; first += sequence_period)
        std::transform(bits + first, bits + std::min(count, first + sequence_period), flips.data(),
                       bits + first, std::bit_xor<>());
}

interpolating_filter pulse_filter(double samples_per_symbol, instruction_set simd)
{
    return interpolating_filter::root_raised_cosine(roll_off, samples_per_symbol, pulse_reach,
                                                    simd);
}

void require_samples_per_symbol(double samples_per_symbol)
{
    require_range("the sample rate over the symbol rate", samples_per_symbol, 1.4, 512.0);
}

payload_layout::payload_layout(const code_description& code, modulation scheme,
                               size_t payload_bytes)
    : first(code.is_differential() ? differential_header_end : coherent_header_end),
      codewords(divide_up(8 * (payload_bytes + fcs_bytes), code.k)),
      data_symbols(code.is_differential() ? codewords * (code.n / 2 + 1)
                                          : divide_up(codewords * code.n, bits_per_symbol(scheme))),
      pilots(code.is_differential() ? 0 : divide_up(data_symbols, pilot_spacing))
{
}

std::vector<known_symbol> payload_layout::known_pilots() const
{
    std::vector<known_symbol> known(pilots);
    for (size_t pilot = 0; pilot < pilots; ++pilot)
        known[pilot] = {static_cast<uint32_t>(pilot_place(pilot)), sign_at(pilot_place(pilot))};
    return known;
}

} // namespace gr::softfec::link
