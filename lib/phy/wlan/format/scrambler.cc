// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/scrambler.h"

#include "base/bit_packing.h"
#include "phy/wlan/format/field.h"

#include <array>
#include <functional>

namespace gr::softfec::wlan {
namespace {

constexpr size_t period = 127;

/// The state is the last seven outputs, the newest lowest.
constexpr uint8_t next_bit(unsigned& state)
{
    const unsigned bit = (state >> 6 ^ state >> 3) & 1;
    state = (state << 1 | bit) & period;
    return bit;
}

struct byte_step {
    uint8_t output; ///< first bit lowest
    uint8_t next_state;
};

constexpr auto byte_steps = [] {
    std::array<byte_step, period + 1> steps{};
    for (unsigned start = 0; start <= period; ++start) {
        unsigned state = start;
        for (int bit = 0; bit < 8; ++bit)
            steps[start].output |= next_bit(state) << bit;
        steps[start].next_state = state;
    }
    return steps;
}();

constexpr auto polarities = [] {
    std::array<float, period> signs{};
    unsigned state = period;
    for (float& sign : signs)
        sign = next_bit(state) != 0 ? -1.0F : 1.0F;
    return signs;
}();

/// The sequence repeats after as many bytes as it has bits.
void add_sequence(unsigned state, byte_string& bytes)
{
    std::array<uint8_t, period> flips{};
    for (size_t i = 0; i < std::min(bytes.size(), period); ++i) {
        flips[i] = byte_steps[state].output;
        state = byte_steps[state].next_state;
    }
    for (size_t first = 0; first < bytes.size(); first += period)
        std::transform(&bytes[first], bytes.data() + std::min(first + period, bytes.size()),
                       flips.begin(), &bytes[first], std::bit_xor<>());
}

} // namespace

std::vector<uint8_t> scramble(const byte_string& psdu, size_t padding, int seed, uint16_t service)
{
    byte_string bytes(service_bits / 8 + psdu.size() + divide_up(padding, 8));
    bytes[0] = service & 0xff;
    bytes[1] = service >> 8;
    std::copy(psdu.begin(), psdu.end(), bytes.begin() + service_bits / 8);
    add_sequence(seed, bytes);
    std::vector<uint8_t> bits(8 * bytes.size());
    unpack_bits(bytes.data(), bytes.size(), bits.data());
    bits.resize(service_bits + 8 * psdu.size() + padding);
    return bits;
}

void descramble(const uint8_t* bits, size_t psdu_bytes, byte_string& psdu)
{
    unsigned state = 0;
    for (size_t i = 0; i < 7; ++i)
        state = state << 1 | bits[i];
    for (size_t i = 7; i < service_bits; ++i)
        next_bit(state);
    psdu.resize(psdu_bytes);
    pack_bits(bits + service_bits, psdu_bytes, psdu.data());
    add_sequence(state, psdu);
}

float pilot_polarity(size_t symbol)
{
    return polarities[symbol % period];
}

} // namespace gr::softfec::wlan
