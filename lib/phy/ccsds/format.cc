// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/format.h"

#include "base/arithmetic.h"
#include "base/names.h"
#include "base/reject.h"
#include "codes/family.h"
#include "standards/ccsds/markers.h"

#include <boost/crc.hpp>

namespace gr::softfec::ccsds {
namespace {

bit_string marker_from(std::string text)
{
    text = in_lower_case(text);
    if (text == "none")
        return {};
    text.erase(0, text.rfind("0x", 0) == 0 ? 2 : 0);
    if (text.size() < 6 || text.size() > 64 ||
        text.find_first_not_of("0123456789abcdef") != std::string::npos)
        reject("a marker is 6 to 64 hexadecimal digits, or none; not '", text.substr(0, 80), "'");
    bit_string bits;
    for (const char digit : text)
        for (int place = 3; place >= 0; --place)
            bits.push_back(std::stoi(std::string(1, digit), nullptr, 16) >> place & 1);
    return bits;
}

/// The code with the interleaving and shortening that fit the frame.
any_code fitted(const any_code& outer, size_t frame_bytes)
{
    const auto* code = outer.as<algebraic::reed_solomon_code>();
    if (!code)
        reject("the outer code must be a Reed-Solomon code or none, not ", outer.name());
    if (frame_bytes == 0)
        return outer;
    const size_t depth = code->depth > 1 ? code->depth : divide_up(frame_bytes, code->k);
    if (frame_bytes % depth != 0 || frame_bytes / depth > code->k)
        reject("a frame of ", frame_bytes, " bytes does not fill ", depth, " codewords of ",
               outer.name(), " evenly; ", std::min(frame_bytes / depth, code->k) * depth, " would");
    const size_t k = frame_bytes / depth;
    std::ostringstream spec;
    spec << "rs-" << k + code->parity() << '-' << k << ":field=" << code->field
         << ",first=" << code->first << ",step=" << code->step << ",interleave=" << depth
         << ",basis=" << (code->dual_basis ? "dual" : "conventional");
    return spec.str();
}

std::optional<any_code> code_named(const std::string& spec)
{
    if (in_lower_case(spec) == "none" || in_lower_case(spec) == "uncoded")
        return std::nullopt;
    return any_code(spec);
}

} // namespace

modulation parse_modulation(const std::string& name)
{
    constexpr std::array<named<modulation>, 5> names{{{"bpsk", modulation::bpsk},
                                                      {"qpsk", modulation::qpsk},
                                                      {"oqpsk", modulation::oqpsk},
                                                      {"fsk", modulation::fsk},
                                                      {"none", modulation::none}}};
    return value_named("modulation", name, names);
}

format::format(const settings& link)
    : frame_bytes(link.frame_bytes), marker_in_frame(link.marker_in_frame),
      differential(link.differential), randomiser_period(link.randomiser)
{
    require_range("the frame's bytes", frame_bytes, size_t{0}, most_frame_bytes);
    if (randomiser_period != 0 && randomiser_period != 255 && randomiser_period != 131071)
        reject("the randomiser's period is 255, 131071 or 0, not ", randomiser_period);
    block = link.code_object ? link.code_object : code_named(link.code);
    if (block && block->family().name == "uncoded")
        block.reset();
    if (const conv::general_code* general = block ? conv::general_form(*block) : nullptr) {
        inner = *general;
        block.reset();
    }
    const bool is_outer_given = link.outer_object || !link.outer.empty();
    std::optional<any_code> given_outer =
        link.outer_object ? link.outer_object : code_named(is_outer_given ? link.outer : "none");
    if (block && given_outer)
        reject("an outer code goes with a convolutional code or none, not with ", block->name());
    if (!block && !is_outer_given)
        given_outer = any_code("rs-255-223");
    if (given_outer || (block && block->as<algebraic::reed_solomon_code>())) {
        block = fitted(given_outer ? *given_outer : *block, frame_bytes);
        outer = *block->as<algebraic::reed_solomon_code>();
    }
    if (block && (block->k() % 8 != 0 || block->k() > 8 * most_frame_bytes))
        reject(block->name(), " does not carry whole bytes, up to ", most_frame_bytes);
    if (block && frame_bytes != 0 && 8 * frame_bytes != block->k())
        reject(block->name(), " has frames of ", block->k() / 8, " bytes, not ", frame_bytes);
    frame_bytes = block ? block->k() / 8 : frame_bytes;
    if (frame_bytes < 3 && !block)
        reject("with no block code, give the frame's bytes, with the two of its CRC");

    marker = marker_from(link.marker.empty() ? usual_marker(block) : link.marker);
    if (marker_in_frame && (marker.size() > 8 * frame_bytes || (block && !outer)))
        reject("a marker can lie only in a longer frame, with Reed-Solomon or no block code");
}

bit_string format::randomiser(size_t count) const
{
    const std::string_view start = randomiser_period == 255 ? "11111111" : "00011100011100011";
    bit_string bits(count);
    for (size_t i = 0; i < count && randomiser_period != 0; ++i)
        bits[i] = i < start.size()           ? start[i] - '0'
                  : randomiser_period == 255 ? bits[i - 1] ^ bits[i - 3] ^ bits[i - 5] ^ bits[i - 8]
                                             : bits[i - 3] ^ bits[i - 17];
    // It starts after the marker, wherever that is.
    bits.insert(bits.begin(), marker_in_frame ? marker.size() : 0, 0);
    bits.resize(count);
    return bits;
}

std::optional<conv::general_code> format::plain_inner() const
{
    std::optional<conv::general_code> plain = inner;
    if (plain) {
        const size_t outputs = plain->sizes.outputs;
        plain->inverted = 0;
        plain->sizes = {outputs, std::string(outputs, '1'), plain->memory};
    }
    return plain;
}

void inner_encoder::push(uint8_t bit, bit_string& out)
{
    d_history = d_history << 1 | (bit ^ (d_differential ? d_history & 1 : 0));
    if (!d_inner) {
        out.push_back(d_history & 1);
        return;
    }
    const uint32_t outputs = d_inner->outputs_of(d_history);
    const std::string& pattern = d_inner->sizes.pattern;
    for (size_t j = 0; j < d_inner->sizes.outputs; ++j)
        if (pattern[d_place + j] == '1')
            out.push_back(outputs >> j & 1);
    d_place += d_inner->sizes.outputs;
    d_place = d_place == pattern.size() ? 0 : d_place;
}

bool crc_holds(const std::vector<uint8_t>& frame)
{
    boost::crc_ccitt_type check;
    check.process_bytes(frame.data(), frame.size());
    return check.checksum() == 0;
}

} // namespace gr::softfec::ccsds
