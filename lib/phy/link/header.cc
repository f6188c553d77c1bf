// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/header.h"

#include "base/bit_packing.h"

#include <gnuradio/softfec/conv/decoder.h>

#include <boost/crc.hpp>

namespace gr::softfec::link {
namespace {

constexpr size_t field_bytes = 5;
constexpr size_t header_bits = 8 * (field_bytes + 2);

using header_bytes = std::array<uint8_t, header_bits / 8>;

conv::code header_code()
{
    return {code_rate{1, 2}, header_bits};
}

uint16_t crc_of(const header_bytes& bytes)
{
    boost::crc_ccitt_type crc;
    crc.process_bytes(bytes.data(), field_bytes);
    return crc.checksum();
}

/// The code bit in a slot of the header. The stride takes neighbours apart, for fading's sake.
size_t bit_in_slot(size_t slot)
{
    return slot * 11 % header_code_bits;
}

size_t place_of_slot(size_t slot, bool differential)
{
    return preamble_symbols + slot + (differential ? 0 : slot / header_pilot_spacing);
}

size_t slots(bool differential)
{
    return (differential ? 4 : 2) * header_code_bits;
}

} // namespace

std::optional<modulation> header::scheme() const
{
    if (symbol_bits == 1 || (symbol_bits % 2 == 0 && symbol_bits >= 2 && symbol_bits <= 12))
        return static_cast<modulation>(symbol_bits);
    return std::nullopt;
}

std::vector<float> opening_symbols(const header& fields, bool differential)
{
    header_bytes bytes{static_cast<uint8_t>(fields.version | fields.symbol_bits << 4)};
    const auto put = [&](size_t at, uint16_t value) {
        bytes[at] = value & 0xff;
        bytes[at + 1] = value >> 8;
    };
    put(1, fields.code_number);
    put(3, fields.payload_bytes);
    put(field_bytes, crc_of(bytes));
    std::array<uint8_t, header_bits> bits{};
    unpack_bits(bytes.data(), bytes.size(), bits.data());
    std::array<uint8_t, header_code_bits> coded{};
    conv::make_encoder(header_code())->encode(bits.data(), 1, coded.data());

    std::vector<float> symbols(differential ? differential_header_end : coherent_header_end);
    for (size_t place = 0; place < symbols.size(); ++place)
        symbols[place] = sign_at(place);
    for (size_t slot = 0; slot < slots(differential); ++slot) {
        const size_t place = place_of_slot(slot, differential);
        symbols[place] *=
            (2.0F * coded[bit_in_slot(slot)] - 1) * (differential ? symbols[place - 1] : 1);
    }
    return symbols;
}

const std::vector<known_symbol>& known_before_header()
{
    static const std::vector<known_symbol> known = [] {
        std::vector<known_symbol> symbols;
        for (uint32_t place = settling_symbols; place < coherent_header_end; ++place)
            if (place < preamble_symbols ||
                (place - preamble_symbols) % (header_pilot_spacing + 1) == header_pilot_spacing)
                symbols.push_back({place, sign_at(place)});
        return symbols;
    }();
    return known;
}

header_decoder::header_decoder(instruction_set simd)
    : d_viterbi(conv::make_decoder(header_code(), {conv::decoding_rule::viterbi, simd}))
{
}

std::optional<header> header_decoder::decode(const sample* symbols, bool differential)
{
    std::array<float, header_code_bits> soft_bits{};
    for (size_t slot = 0; slot < slots(differential); ++slot) {
        const size_t place = place_of_slot(slot, differential);
        const sample reference = differential ? std::conj(symbols[place - 1]) : 1;
        soft_bits[bit_in_slot(slot)] += sign_at(place) * std::real(symbols[place] * reference);
    }
    std::array<uint8_t, header_bits> bits{};
    d_viterbi->decode(soft_bits.data(), 1, {bits.data()});
    header_bytes bytes{};
    pack_bits(bits.data(), bytes.size(), bytes.data());

    const auto get = [&](size_t at) -> uint16_t { return bytes[at] | bytes[at + 1] << 8; };
    if (get(field_bytes) != crc_of(bytes))
        return std::nullopt;
    return header{bytes[0] & 15U, static_cast<unsigned>(bytes[0] >> 4), get(1), get(3)};
}

} // namespace gr::softfec::link
