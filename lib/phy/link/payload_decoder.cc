// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/payload_decoder.h"

#include "base/bit_packing.h"
#include "base/frame_check.h"
#include "base/reject.h"
#include "codes/own_modem.h"
#include "phy/link/format.h"

#include <gnuradio/softfec/modem/symbol_demapper.h>

namespace gr::softfec::link {
namespace {

template <class Item>
void decode_all(basic_decoder<Item>& decoder, const std::vector<Item>& values, size_t codewords,
                uint8_t* bits)
{
    if (values.size() < codewords * decoder.n())
        reject("the burst needs ", codewords * decoder.n(), " values, but has ", values.size());
    decoder.decode(values.data(), codewords, {bits});
}

} // namespace

void demap(burst& received, instruction_set simd)
{
    const auto demap_with = [&](const auto& demapper) {
        received.soft_values.resize(received.symbols.size() * demapper.values_per_symbol());
        demapper.demap(received.symbols.data(), nullptr, received.symbols.size(),
                       received.noise_variance, received.soft_values.data());
    };
    if (received.need == demapping_need::symbols)
        demap_with(symbol_demapper(received.scheme));
    else if (received.need == demapping_need::bits)
        demap_with(qam_demapper(received.scheme, demapping::max_log, simd));
}

payload_decoder::payload_decoder(const std::vector<code>& own_codes, int max_iterations,
                                 instruction_set simd)
    : d_codes(own_codes), d_max_iterations(max_iterations), d_simd(resolve(simd))
{
    require_range("max_iterations", max_iterations, 1, 1000);
    for (const code& own : own_codes)
        if (!own.description().is_differential())
            decoder_for(own.description(), demapping_need::bits); // rejects now, not in mid-stream
}

decoder& payload_decoder::decoder_for(const code_description& code, demapping_need need)
{
    std::unique_ptr<decoder>& known = d_decoders[{code.number, need}];
    if (known)
        return *known;
    options settings("simd=" + to_string(d_simd));
    const auto& usable = code.code.family().rules.front().settings;
    if (std::count(usable.begin(), usable.end(), "max_iterations") != 0)
        settings.set("max_iterations", std::to_string(d_max_iterations));
    if (need == demapping_need::symbols)
        settings.set("input", "symbols");
    known = make_decoder(code.code, settings);
    return *known;
}

std::optional<frame> payload_decoder::decode(const burst& received)
{
    const code_description* code = d_codes.find(received.code_number);
    if (!code)
        reject("the decoder was not given the code of this burst");
    const payload_layout layout(*code, received.scheme, received.payload_bytes);
    d_bits.resize(layout.codewords * code->k);
    if (code->is_differential()) {
        std::unique_ptr<demodulator>& receiver = d_msdd[code->number];
        if (!receiver)
            receiver = make_demodulator(code->code, "simd=" + to_string(d_simd));
        decode_all(*receiver, received.symbols, layout.codewords, d_bits.data());
    } else {
        decode_all(decoder_for(*code, received.need), received.soft_values, layout.codewords,
                   d_bits.data());
    }

    scramble(d_bits.data(), d_bits.size());
    frame result{std::vector<uint8_t>(received.payload_bytes + fcs_bytes), code->name,
                 code->code.family().coding, received.scheme, received.measured};
    pack_bits(d_bits.data(), result.bytes.size(), result.bytes.data());
    if (!fcs_holds(result.bytes.data(), result.bytes.size()))
        return std::nullopt;
    return result;
}

} // namespace gr::softfec::link
