// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/reject.h"
#include "codes/conv/general_code.h"
#include "codes/conv/puncturing.h"
#include "codes/conv/settings.h"

#include <ios>

namespace gr::softfec {
namespace conv {
namespace {

constexpr uint16_t first_link_number = 12;
constexpr int64_t usual_k = 1024;

class definition : public code_definition
{
public:
    explicit definition(const general_code& code, std::any own_class = {}, bool elastic = true)
        : code_definition(code.name, code.k, code.sizes.n_for(code.k), std::move(own_class)),
          d_code(code), d_elastic(elastic)
    {
    }

    explicit definition(const code& classic) : definition(generalised(classic), classic) {}

    std::unique_ptr<encoder> make_encoder() const override
    {
        return conv::make_encoder(d_code, d_elastic);
    }

    std::unique_ptr<decoder> make_decoder(const options& given) const override
    {
        if (const auto* classic = std::any_cast<code>(&own_class); classic && !d_elastic)
            return conv::make_decoder(*classic, parse_settings(given));
        return conv::make_decoder(d_code, parse_settings(given), d_elastic);
    }

    std::vector<fact> facts() const override
    {
        if (!own_class.has_value())
            return {{"pattern", d_code.sizes.pattern},
                    {"constraint", static_cast<int64_t>(d_code.memory + 1)}};
        std::ostringstream generators;
        generators << std::oct << d_code.generators[0] << ' ' << d_code.generators[1];
        return {{"pattern", d_code.sizes.pattern}, {"generators", generators.str()}};
    }

    /// A ring has no ends, and so has the error rate of a stream.
    std::shared_ptr<const code_definition> in_frames() const override
    {
        if (d_code.mode != frame_mode::stream)
            return nullptr;
        general_code ring = d_code;
        ring.mode = frame_mode::tail_biting;
        return std::make_shared<definition>(ring);
    }

    const general_code& general() const { return d_code; }

private:
    general_code d_code;
    bool d_elastic;
};

struct standard_code {
    const char* name;
    const char* definition;
    const char* description;
};

constexpr std::array<standard_code, 2> standard_codes{
    {{"conv-ccsds", "g=171/133,invert=01,mode=stream",
      "CCSDS 131.0-B: 171/133, the second inverted, as a stream"},
     {"conv-lte", "g=133/171/165,mode=tail-biting",
      "3GPP 36.212, 5.1.3.1: 133/171/165, tail-biting"}}};

code_family::definition open(const std::string& name, const options& given)
{
    if (name == "conv")
        return std::make_shared<definition>(parse_general_code(given));
    for (const standard_code& standard : standard_codes)
        if (name == standard.name) {
            options own(standard.definition);
            for (const std::string& key : given.keys())
                own = own.without(key);
            general_code code = parse_general_code(own.add(given));
            if (given.without("k").keys().empty())
                code.name = name;
            return std::make_shared<definition>(code);
        }
    if (const auto others = given.without("k").keys(); !others.empty())
        reject(name, " has no option '", others.front(),
               "'; it has k. For more, start from conv:g=133/171");
    if (name.find_first_of("0123456789") == std::string::npos)
        find_name("convolutional code", name, {"conv-1/2", "conv-ccsds", "conv-lte"});
    return std::make_shared<definition>(code(name, given.integer("k", usual_k, 1, code::max_k)));
}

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
    for (const standard_code& standard : standard_codes)
        family.members.push_back({standard.name, standard.description});
    family.members.push_back({"conv:g=171/133", "any code, by the options below"});
    family.code_options = {
        {"k", "the message bits of a frame (default: 1024)"},
        {"g", "2 to 6 octal generators of 3 to 9 bits; the highest bit taps the newest input"},
        {"mode", "terminated (default), tail-biting, truncated or stream"},
        {"puncture", "a 1 for each of the interleaved outputs that is sent, such as 111001; or a "
                     "row for each generator, such as 110/101"},
        {"invert", "a 1 for each generator whose output is inverted, such as 01"}};
    family.open = open;
    family.settings = decoder_table().declared();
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

const general_code* general_form(const any_code& code)
{
    const auto* own = dynamic_cast<const definition*>(&code.definition());
    return own ? &own->general() : nullptr;
}

any_code with_fixed_frames(const any_code& code)
{
    const general_code* general = general_form(code);
    if (!general)
        reject(code.name(), " is no convolutional code; the generic encoders and decoders take it");
    const bool has_no_frames = general->mode == frame_mode::stream;
    return {code.family(),
            std::make_shared<definition>(*general, code.definition().own_class, has_no_frames)};
}

} // namespace conv

any_code::any_code(const conv::code& code)
    : any_code(family_named("conv"), std::make_shared<conv::definition>(code))
{
}

} // namespace gr::softfec
