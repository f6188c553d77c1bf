// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/payload_decoder.h"

#include "base/bit_packing.h"
#include "base/frame_check.h"
#include "base/names.h"
#include "base/reject.h"
#include "codes/own_modem.h"
#include "codes/shared/soft_bits.h"
#include "phy/link/header.h"
#include "phy/link/interleaver.h"

#include <gnuradio/softfec/modem/symbol_demapper.h>

namespace gr::softfec::link {
namespace {

// Tuned on the channels of test_link_fading.py: the passes at an effort of one, and the information
// in a bit that a pass must add for there to be another.
constexpr double usual_passes = 8;
constexpr double least_progress = 0.002;
/// Tuned: a decoder with so much less information in a bit than the code's rate gets no help from
/// further passes.
constexpr double hopeless_shortfall = 0.3;

constexpr float certain = 30;

/// 1 - H(p) for a true log-likelihood ratio, within 0.03 bits.
float information_in(float soft_bit)
{
    const float square = soft_bit * soft_bit;
    return 1 - 1 / (1 + square * (0.18F + 0.012F * square));
}

/// Puts soft values into the order of the codewords, or back into that of the symbols.
void reorder(std::vector<float>& values, const burst& received, const code_description& code,
             bool to_codewords)
{
    if (received.version < interleaved_version)
        return;
    const payload_layout layout(code, received.scheme, received.payload_bytes);
    const size_t unit_bits =
        code.sends_whole_symbols(received.scheme) ? bits_per_symbol(received.scheme) : 1;
    const size_t units = layout.codewords * code.n / unit_bits;
    const size_t width =
        received.need == demapping_need::symbols ? size_t{1} << unit_bits : unit_bits;
    if (values.size() < units * width)
        reject("the burst needs ", units * width, " values, but has ", values.size());
    interleave(values, units, width, to_codewords);
}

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
        const size_t each = demapper.values_per_symbol();
        received.soft_values.resize(received.symbols.size() * each);
        float* values = received.soft_values.data();
        demapper.demap(received.symbols.data(), nullptr, received.symbols.size(),
                       received.noise_variance, values);
        // Both demappers are linear in the precision.
        for (const float weight : received.weights)
            for (const float* end = values + each; values != end; ++values)
                *values *= weight;
    };
    if (received.need == demapping_need::symbols)
        demap_with(symbol_demapper(received.scheme));
    else if (received.need == demapping_need::bits)
        demap_with(qam_demapper(received.scheme, demapping::max_log, simd));
}

payload_decoder::payload_decoder(const receiver_settings& settings)
    : d_codes(settings.codes),
      d_chosen(settings.decoder.empty() || settings.decoder.find('=') != std::string::npos
                   ? settings.decoder
                   : "rule=" + settings.decoder),
      d_max_iterations(settings.max_iterations), d_simd(resolve(settings.simd))
{
    require_range("max_iterations", settings.max_iterations, 1, 1000);
    require_range("the effort", settings.effort, 0, 1000);
    d_most_passes = static_cast<int>(std::ceil(usual_passes * settings.effort));
    check_decoder_settings(settings.codes);
    for (const code& own : settings.codes)
        if (!own.description().is_differential())
            decoder_for(own.description(), purpose::bits); // rejects now, not in mid-stream
}

/// The chosen settings must suit some family, or they are a mistake.
void payload_decoder::check_decoder_settings(const std::vector<code>& own_codes) const
{
    if (d_chosen.keys().empty())
        return;
    if (d_chosen.has("input"))
        reject("the link chooses its decoders' input itself");
    std::vector<code> known = own_codes;
    for (const std::string& name : code_names())
        known.emplace_back(name);
    std::string first_refusal;
    for (const code& one : known)
        try {
            make_decoder(one.description().code, d_chosen);
            return;
        } catch (const std::invalid_argument& refusal) {
            first_refusal = first_refusal.empty() ? refusal.what() : first_refusal;
        }
    reject(first_refusal);
}

options payload_decoder::settings_for(const any_code& code, purpose use) const
{
    options settings = d_chosen;
    try {
        if (!settings.keys().empty())
            make_decoder(code, settings);
    } catch (const std::invalid_argument&) { // they are meant for another family
        settings = {};
    }
    const std::vector<code_family::rule>& rules = code.family().rules;
    const auto rule_named = [&](const std::string& name) {
        return std::find_if(rules.begin(), rules.end(), [&](const code_family::rule& one) {
            return one.name == in_lower_case(name);
        });
    };
    if (use == purpose::soft_output && rule_named("bcjr") != rules.end() &&
        !make_decoder(code, settings)->has_soft_codeword())
        settings = "rule=bcjr";
    const std::vector<std::string>& usable = rule_named(settings.text("rule", "auto"))->settings;
    // A rule that was chosen by name may count its iterations in another way.
    if (!settings.has("max_iterations") && !settings.has("rule") &&
        std::count(usable.begin(), usable.end(), "max_iterations") != 0)
        settings.set("max_iterations", std::to_string(d_max_iterations));
    if (!settings.has("simd"))
        settings.set("simd", to_string(d_simd));
    if (use == purpose::symbols)
        settings.set("input", "symbols");
    return settings;
}

decoder& payload_decoder::decoder_for(const code_description& code, purpose use)
{
    std::unique_ptr<decoder>& known = d_decoders[{code.number, use}];
    if (!known)
        known = make_decoder(code.code, settings_for(code.code, use));
    return *known;
}

std::optional<frame> payload_decoder::checked(const burst& received,
                                              const code_description& code) const
{
    std::vector<uint8_t> bits = d_bits;
    scramble(bits.data(), bits.size());
    frame result{std::vector<uint8_t>(received.payload_bytes + fcs_bytes), code.name,
                 code.code.family().coding, received.scheme, received.measured};
    pack_bits(bits.data(), result.bytes.size(), result.bytes.data());
    if (!fcs_holds(result.bytes.data(), result.bytes.size()))
        return std::nullopt;
    return result;
}

void payload_decoder::decode_unsettled(const code_description& code, const float* soft_bits,
                                       feedback& found)
{
    decoder& coder = decoder_for(code, purpose::soft_output);
    std::unique_ptr<encoder>& again = d_encoders[code.number];
    if (!again)
        again = make_encoder(code.code);
    std::vector<uint8_t> word(code.n);
    double information = 0;
    size_t unsettled = 0;
    for (size_t index = 0; index < found.is_settled.size(); ++index, soft_bits += code.n) {
        if (found.is_settled[index])
            continue;
        uint8_t* bits = &d_bits[index * code.k];
        float* extrinsic = &found.extrinsic[index * code.n];
        std::copy_n(soft_bits, code.n, extrinsic);
        decode_status status;
        coder.decode(soft_bits, 1,
                     {bits, &status, nullptr, coder.has_soft_codeword() ? extrinsic : nullptr});
        // Any path through a convolutional code's trellis is a codeword.
        found.is_settled[index] = status.checks_hold && !coder.elastic();
        if (found.is_settled[index]) {
            again->encode(bits, 1, word.data());
            std::transform(word.begin(), word.end(), extrinsic,
                           [](uint8_t bit) { return bit != 0 ? certain : -certain; });
            continue;
        }
        ++unsettled;
        for (size_t i = 0; i < code.n; ++i) {
            // A saturated posterior would make a sure bit's extrinsic part point the wrong way.
            const float added = extrinsic[i] - soft_bits[i];
            const bool is_saturated = added * extrinsic[i] < 0 && std::abs(soft_bits[i]) > 6;
            extrinsic[i] = is_saturated ? 0 : limited(added, certain);
            information += information_in(soft_bits[i]);
        }
    }
    found.information = unsettled == 0 ? 0 : information / static_cast<double>(unsettled * code.n);
}

std::optional<frame> payload_decoder::decode_in_passes(const burst& received,
                                                       const code_description& code)
{
    const payload_layout layout(code, received.scheme, received.payload_bytes);
    const header fields{received.version, static_cast<unsigned>(bits_per_symbol(received.scheme)),
                        code.number, static_cast<uint16_t>(received.payload_bytes)};
    if (!d_equaliser)
        d_equaliser.emplace();
    d_equaliser->start(received.by_place.data(),
                       {opening_symbols(fields, false), layout.known_pilots(), received.scheme});

    d_equaliser->cancel_image(received.turn);

    burst current = received;
    current.need = demapping_need::bits;
    current.noise_variance = 1;
    feedback found{std::vector<float>(layout.data_symbols * bits_per_symbol(received.scheme)),
                   std::vector<bool>(layout.codewords)};
    const double rate = static_cast<double>(code.k) / static_cast<double>(code.n);
    int64_t settled = 0;
    int64_t settled_at_search = -1;
    for (int pass = 0;; ++pass) {
        current.symbols = d_equaliser->symbols();
        current.weights = d_equaliser->precisions();
        demap(current, d_simd);
        reorder(current.soft_values, current, code, true);
        const double before = found.information;
        decode_unsettled(code, current.soft_values.data(), found);
        if (auto good = checked(received, code))
            return good;
        const int64_t now = std::count(found.is_settled.begin(), found.is_settled.end(), true);
        const bool has_progress =
            now > std::exchange(settled, now) || found.information > before + least_progress;
        // A search is worth repeating once more of the symbols are known.
        const bool may_search = d_equaliser->has_echoes() && settled > settled_at_search;
        if (pass >= d_most_passes * (d_equaliser->has_echoes() ? 2 : 1) ||
            !(has_progress || may_search) || found.information < rate - hopeless_shortfall)
            return std::nullopt;
        std::vector<float> extrinsic = found.extrinsic;
        reorder(extrinsic, current, code, false);
        if (has_progress) {
            d_equaliser->refine(extrinsic.data());
        } else {
            d_equaliser->track_echoes(extrinsic.data());
            settled_at_search = settled;
            found.information = 0;
        }
    }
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
        return checked(received, *code);
    }
    std::vector<float> in_order;
    if (received.version >= interleaved_version)
        reorder(in_order = received.soft_values, received, *code, true);
    decode_all(decoder_for(*code, received.need == demapping_need::symbols ? purpose::symbols
                                                                           : purpose::bits),
               in_order.empty() ? received.soft_values : in_order, layout.codewords, d_bits.data());
    auto result = checked(received, *code);
    if (result || d_most_passes == 0 || received.by_place.empty())
        return result;
    return decode_in_passes(received, *code);
}

} // namespace gr::softfec::link
