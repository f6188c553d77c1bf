// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "base/names.h"
#include "base/reject.h"
#include "base/remark.h"
#include "codes/algebraic/soft_reed_solomon.h"
#include "codes/shared/code_spec.h"
#include "codes/shared/soft_bytes.h"

#include <ios>
#include <numeric>

namespace gr::softfec::algebraic {
namespace {

// CCSDS 131.0-B-5, section 4.
constexpr uint32_t ccsds_field = 0x187;
constexpr size_t ccsds_step = 11;
constexpr size_t ccsds_first(size_t parity)
{
    return 128 - parity / 2;
}

class frame_encoder : public sized<encoder>
{
public:
    frame_encoder(const code_definition& frame, const reed_solomon_code& code)
        : sized(frame), d_coder(code, instruction_set::automatic), d_bytes(k() / 8)
    {
    }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        const reed_solomon_code& code = d_coder.code();
        for (; frames > 0; --frames, messages += k(), codewords += n()) {
            copy_lowest_bits(messages, k(), codewords);
            pack_message(codewords, k(), d_bytes.data());
            for (size_t lane = 0; lane < code.depth; ++lane) {
                reed_solomon::word word{};
                for (size_t place = 0; place < code.k; ++place)
                    word[place] = d_bytes[place * code.depth + lane];
                d_coder.encode(word);
                for (size_t place = code.k; place < code.n; ++place)
                    unpack_message(&word[place], 1, codewords + 8 * (place * code.depth + lane));
            }
        }
    }

private:
    reed_solomon d_coder;
    std::vector<uint8_t> d_bytes;
};

class frame_decoder : public sized<decoder>
{
public:
    frame_decoder(const code_definition& frame, const reed_solomon_code& code,
                  const options& settings)
        : sized(frame), d_depth(code.depth), d_guesses(settings.text("rule", "auto") == "auto"),
          d_coder(code, parse_instruction_set(settings.text("simd", "auto"))), d_floats(n())
    {
    }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        const size_t stride = 8 * d_depth;
        for (size_t frame = 0; frame < frames; ++frame, soft_bits += n()) {
            bool all_hold = true;
            for (size_t lane = 0; lane < d_depth; ++lane) {
                reed_solomon::word word;
                all_hold &= d_coder.decode(soft_bits + 8 * lane, d_guesses, word);
                uint8_t* bits = output.bits + frame * k() + 8 * lane;
                for (size_t place = 0, places = k() / stride; place < places; ++place)
                    unpack_message(&word[place], 1, bits + place * stride);
            }
            if (output.status)
                output.status[frame] = {1, all_hold};
        }
    }

    /// The scale does not matter, so there is none to estimate.
    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            to_floats(soft_bits + frame * n(), n(), d_floats.data());
            decode(d_floats.data(), 1, output.from_frame(frame, k(), n()));
        }
    }

private:
    size_t d_depth;
    bool d_guesses;
    soft_reed_solomon d_coder;
    std::vector<float> d_floats;
};

/// With only those options that differ from CCSDS's.
std::string name_of(const reed_solomon_code& code)
{
    std::ostringstream listed;
    if (!code.dual_basis)
        listed << ",basis=conventional";
    if (code.field != ccsds_field)
        listed << ",field=0x" << std::hex << code.field << std::dec;
    if (code.field != ccsds_field || code.first != ccsds_first(code.parity()) ||
        code.step != ccsds_step)
        listed << ",first=" << code.first << ",step=" << code.step;
    if (code.depth > 1)
        listed << ",interleave=" << code.depth;
    return "rs-" + std::to_string(code.n) + "-" + std::to_string(code.k) +
           listed.str().replace(0, 1, listed.str().empty() ? "" : ":");
}

class definition : public code_definition
{
public:
    explicit definition(const reed_solomon_code& code)
        : code_definition(name_of(code), 8 * code.depth * code.k, 8 * code.depth * code.n, code),
          d_code(code)
    {
    }

    std::unique_ptr<encoder> make_encoder() const override
    {
        return std::make_unique<frame_encoder>(*this, d_code);
    }

    std::unique_ptr<decoder> make_decoder(const options& settings) const override
    {
        return std::make_unique<frame_decoder>(*this, d_code, settings);
    }

    std::vector<fact> facts() const override
    {
        return {{"field", 256},
                {"byte_errors", static_cast<int64_t>(d_code.parity() / 2)},
                {"basis", d_code.dual_basis ? "dual" : "conventional"},
                {"first", static_cast<int64_t>(d_code.first)},
                {"step", static_cast<int64_t>(d_code.step)},
                {"interleave", static_cast<int64_t>(d_code.depth)}};
    }

private:
    reed_solomon_code d_code;
};

/// Textbooks and other libraries mean another code by the same numbers.
void remark_on_defaults(const std::string& name, const reed_solomon_code& code,
                        const options& given)
{
    const bool is_whole_field = (code.n & (code.n + 1)) == 0;
    if (is_whole_field && code.n < 255 && !given.has("field") && !given.has("basis"))
        remark(name, " is a shortened code of bytes, and not the textbook's code with symbols of ",
               degree_of(code.n + 1), " bits; to confirm that, give its basis or its field");
    if (code.field != ccsds_field)
        return;
    const bool has_own_first = code.first != ccsds_first(code.parity());
    if (!given.has("basis") && (given.has("field") || has_own_first || code.step != ccsds_step))
        remark(name, " in the field 0x187 keeps CCSDS's dual basis; most other programs have "
                     "basis=conventional, and basis=dual confirms this one");
    if (!given.has("step") && has_own_first)
        remark(name, " in the field 0x187 keeps CCSDS's step of 11 between roots; most other "
                     "programs have step=1, and step=11 confirms this one");
}

code_family::definition open(const std::string& name, const options& given)
{
    if (name == "rs-dvb")
        return open("rs-204-188", options("field=0x11d,first=0").add(given));
    const std::vector<size_t> sizes = numbers_in(name, "rs-#-#", "rs-255-223");
    require_range("the length of a Reed-Solomon code", sizes[0], 2, 255);
    require_range("its number of message bytes", sizes[1], size_t{1}, sizes[0] - 1);
    reed_solomon_code code{sizes[0], sizes[1], 0, 0, 0, false, 1};
    code.field = given.integer("field", ccsds_field, 0x100, 0x1ff);
    [[maybe_unused]] const binary_field is_primitive(code.field);
    const bool is_ccsds = code.field == ccsds_field;
    if (!is_ccsds && !given.has("first"))
        reject("with a field of its own, ", name, " needs first=, the exponent of its first root");
    code.first = given.integer("first", static_cast<int64_t>(ccsds_first(code.parity())), 0, 254);
    code.step = given.integer("step", is_ccsds ? ccsds_step : 1, 1, 254);
    if (std::gcd(code.step, 255) != 1)
        reject("step must have no factor in common with 255, and ", code.step, " has one");
    code.dual_basis = find_name("basis", given.text("basis", is_ccsds ? "dual" : "conventional"),
                                {"conventional", "dual"}) == 1;
    if (code.dual_basis && !is_ccsds)
        reject("the dual basis belongs to the field 0x187; use basis=conventional");
    code.depth = given.integer("interleave", 1, 1, 255);
    remark_on_defaults(name, code, given);
    return std::make_shared<definition>(code);
}

code_family family()
{
    code_family family{"rs",
                       "Reed-Solomon codes over GF(256), by their length and message in bytes",
                       {{"rs-255-223", "CCSDS's, for 16 wrong bytes; or shortened, as rs-146-114"},
                        {"rs-255-239", "CCSDS's, for 8 wrong bytes"},
                        {"rs-dvb", "DVB's (204, 188)"}},
                       open};
    family.prefixes = {"rs-"};
    family.code_options = {
        {"interleave", "the codewords in a frame, which take its bytes in turn (default: 1)"},
        {"basis", "dual (default, in CCSDS's field) or conventional"},
        {"field", "a primitive polynomial (default: 0x187)"},
        {"first", "the roots are alpha^(step (first + j)) (default: CCSDS's)"},
        {"step", "in that formula (default: 11 in CCSDS's field, and otherwise 1)"}};
    family.rules = {{"auto", {}}, {"hard", {}}};
    return family;
}

const bool registered = register_family(family());

} // namespace
} // namespace gr::softfec::algebraic
