// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/link/transmitter.h>

#include "base/bit_packing.h"
#include "base/frame_check.h"
#include "base/reject.h"
#include "codes/own_modem.h"
#include "phy/link/header.h"
#include "phy/link/interleaver.h"

namespace gr::softfec::link {
namespace {

std::vector<uint8_t> message_bits(std::vector<uint8_t> bytes, size_t count)
{
    append_fcs(bytes);
    std::vector<uint8_t> bits(count);
    unpack_bits(bytes.data(), bytes.size(), bits.data());
    scramble(bits.data(), bits.size());
    return bits;
}

void write_payload(const code_description& code, modulation scheme, const payload_layout& layout,
                   bool interleaves, const uint8_t* message, sample* by_place)
{
    if (code.is_differential()) {
        make_modulator(code.code)->encode(message, layout.codewords, by_place + layout.first);
        return;
    }
    std::vector<uint8_t> coded(layout.data_symbols * bits_per_symbol(scheme));
    make_encoder(code.code)->encode(message, layout.codewords, coded.data());
    if (const size_t width = code.sends_whole_symbols(scheme) ? bits_per_symbol(scheme) : 1;
        interleaves)
        interleave(coded, layout.codewords * code.n / width, width, false);
    const qam_mapper mapper(scheme);
    for (size_t pilot = 0, place = layout.first; pilot < layout.pilots; ++pilot) {
        const size_t end = layout.pilot_place(pilot);
        mapper.map(&coded[pilot * pilot_spacing * bits_per_symbol(scheme)], end - place,
                   by_place + place);
        by_place[end] = sign_at(end);
        place = end + 1;
    }
}

} // namespace

struct transmitter::parts {
    resampler shaper;
    double samples_per_symbol;
    bool interleaves = false;
};

transmitter::transmitter(double samples_per_symbol)
{
    require_samples_per_symbol(samples_per_symbol);
    d_parts = std::make_unique<parts>(parts{
        {1 / samples_per_symbol, pulse_filter(1, instruction_set::automatic)}, samples_per_symbol});
}

transmitter::~transmitter() = default;

void transmitter::set_interleaving(bool interleaves)
{
    d_parts->interleaves = interleaves;
}

sample_vector transmitter::transmit(const std::vector<uint8_t>& payload, const code& code,
                                    modulation scheme)
{
    require_range("the bytes in a burst", payload.size(), size_t{1}, max_payload_bytes);
    const code_description& coding = code.description();
    if (coding.is_differential() && scheme != parse_modulation(modem_of(coding.code).constellation))
        reject("the ", coding.code.family().name, " code is sent as ", modem_of(coding.code).signal,
               ", not ", to_string(scheme));
    const payload_layout layout(coding, scheme, payload.size());
    require_range("the symbols in a burst", layout.end(), size_t{1}, max_burst_symbols);
    require_range(
        "the samples in a burst",
        static_cast<size_t>(static_cast<double>(layout.end()) * d_parts->samples_per_symbol), 1,
        1 << 25);

    const bool interleaves = d_parts->interleaves && !coding.is_differential();
    const header fields{interleaves ? interleaved_version : plain_version,
                        static_cast<unsigned>(bits_per_symbol(scheme)), coding.number,
                        static_cast<uint16_t>(payload.size())};
    const std::vector<float> opening = opening_symbols(fields, coding.is_differential());
    sample_vector symbols(layout.end() + 2 * pulse_reach);
    std::copy(opening.begin(), opening.end(), &symbols[pulse_reach]);
    write_payload(coding, scheme, layout, interleaves,
                  message_bits(payload, layout.codewords * coding.k).data(), &symbols[pulse_reach]);
    return d_parts->shaper.convert(symbols);
}

} // namespace gr::softfec::link
