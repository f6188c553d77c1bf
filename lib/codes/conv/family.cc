// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/reject.h"
#include "codes/conv/puncturing.h"

#include <gnuradio/softfec/conv/decoder.h>

#include <ios>

namespace gr::softfec {
namespace conv {
namespace {

constexpr uint16_t first_link_number = 12;
constexpr int64_t usual_k = 1024;

class definition : public code_definition
{
public:
    explicit definition(const code& code)
        : code_definition(code.name(), code.k(), code.n(), code), d_code(code)
    {
    }

    std::unique_ptr<encoder> make_encoder() const override { return conv::make_encoder(d_code); }

    std::unique_ptr<decoder> make_decoder(const options& given) const override
    {
        decoder_settings settings;
        settings.rule = parse_decoding_rule(given.text("rule", "auto"));
        settings.simd = parse_instruction_set(given.text("simd", "auto"));
        settings.method = parse_method(given.text("method", "auto"));
        settings.max_iterations =
            static_cast<int>(given.integer("max_iterations", settings.max_iterations));
        settings.scale = given.number("scale", settings.scale);
        settings.keep_messages = given.flag("keep_messages", settings.keep_messages);
        for (const auto& check : given.octal_groups("checks")) {
            if (check.size() != 2)
                reject("checks are octal pairs such as 321/267+1067/1405, not ",
                       given.text("checks", ""));
            settings.checks.push_back({check[0], check[1]});
        }
        return conv::make_decoder(d_code, settings);
    }

    std::vector<fact> facts() const override
    {
        std::ostringstream generators;
        generators << std::oct << d_code.generators()[0] << ' ' << d_code.generators()[1];
        return {{"pattern", d_code.pattern()}, {"generators", generators.str()}};
    }

private:
    code d_code;
};

code_family family()
{
    code_family family;
    family.name = "conv";
    family.description = "Convolutional codes";
    family.coding = "bcc";
    family.prefixes = {"conv-"};
    family.outranks_files = true;
    for (const auto& [name, pattern] : wifi_patterns)
        family.members.push_back(
            {std::string(name), "802.11's, punctured by " + std::string(pattern),
             static_cast<uint16_t>(first_link_number + family.members.size())});
    family.code_options = {{"k", "the message bits of a frame (default: 1024)"}};
    family.open = [](const std::string& name, const options& given) {
        return std::make_shared<definition>(
            code(name, given.integer("k", usual_k, 1, code::max_k)));
    };
    family.rules = {
        {"auto", {}},
        {"viterbi", {}},
        {"bcjr", {}},
        {"max-log", {}},
        {"sum-product", {"max_iterations", "method", "checks", "scale", "keep_messages"}}};
    return family;
}

const bool registered = register_family(family());

} // namespace
} // namespace conv

any_code::any_code(const conv::code& code)
    : any_code(family_named("conv"), std::make_shared<conv::definition>(code))
{
}

} // namespace gr::softfec
