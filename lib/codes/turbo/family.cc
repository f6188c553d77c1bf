// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/reject.h"
#include "base/remark.h"
#include "codes/shared/any_scale.h"
#include "codes/turbo/constituent.h"
#include "codes/turbo/msdd/modem.h"
#include "codes/turbo/option_names.h"
#include "codes/turbo/parallel_code.h"
#include "codes/turbo/settings.h"

#include <algorithm>
#include <ios>
#include <set>
#include <utility>

namespace gr::softfec {
namespace turbo {
namespace {

constexpr uint16_t link_number = 16;

/// Empty unless the windowed kernel has code for it.
std::optional<parallel_code> parallel_form(const code& code)
{
    const code_settings& own = code.settings();
    if (own.feedback != 037 || own.forward != 021 || !own.terminated)
        return std::nullopt;
    parallel_code form{code.name(), own.feedback, {{{own.forward}, {own.forward}}}};
    form.interleaver.assign(code.interleaver().begin(), code.interleaver().end());
    form.sent.resize(code.n());
    for (const uint8_t index : {0, 1}) {
        const constituent part(code, index);
        for (uint32_t time = 0; time < part.steps.size(); ++time) {
            const size_t pair = part.steps[time].pair;
            if (index == 0 || time >= code.k())
                form.sent[2 * pair] = {index, 0, time};
            if (part.steps[time].sends_parity)
                form.sent[2 * pair + 1] = {index, 1, time};
        }
    }
    return form;
}

class definition : public code_definition
{
public:
    explicit definition(const code& code)
        : code_definition(code.name(), code.k(), code.n(), code), d_code(code)
    {
    }

    std::unique_ptr<encoder> make_encoder() const override { return turbo::make_encoder(d_code); }

    std::unique_ptr<decoder> make_decoder(const options& given) const override
    {
        const bool is_automatic = given.text("rule", "auto") == "auto";
        if (is_automatic)
            if (const auto form = parallel_form(d_code))
                return turbo::make_decoder(*form, given);
        const decoder_settings settings = parse_settings(given);
        auto exact = turbo::make_decoder(d_code, settings);
        return is_automatic ? with_any_scale(std::move(exact), settings.simd) : std::move(exact);
    }

    /// A SPEC with every option.
    std::string identity() const override
    {
        const code_settings& own = d_code.settings();
        std::ostringstream text;
        text << "turbo:k=" << own.k << std::oct << ",feedback=" << own.feedback
             << ",forward=" << own.forward << std::dec << ",terminated=" << own.terminated
             << ",interleaver=" << name_of(own.interleaver, interleaver_names)
             << ",seed=" << own.seed << ",mapping=" << name_of(own.mapping, mapping_names)
             << ",channel_interleaver=" << name_of(own.channel_interleaver, interleaver_names);
        return text.str();
    }

private:
    code d_code;
};

unsigned polynomial_of(const options& given, const std::string& key, unsigned otherwise)
{
    if (!given.has(key))
        return otherwise;
    const auto groups = given.octal_groups(key);
    if (groups.size() != 1 || groups[0].size() != 1 || groups[0][0] > 0177)
        reject(key, " cannot be '", given.text(key, ""), "'; it is a polynomial up to octal 177");
    return static_cast<unsigned>(groups[0][0]);
}

code_family::definition open(const std::string& /*name*/, const options& given)
{
    code_settings settings;
    settings.k = given.integer("k", static_cast<int64_t>(settings.k), 2, code::max_k);
    settings.feedback = polynomial_of(given, "feedback", settings.feedback);
    settings.forward = polynomial_of(given, "forward", settings.forward);
    const auto is_number = [&](const char* key) {
        return given.has(key) && given.entries().at(key).second;
    };
    if (is_number("feedback") && is_number("forward"))
        remark_if_meant_as_octal(settings.feedback, settings.forward);
    settings.terminated = given.flag("terminated", settings.terminated);
    settings.interleaver = parse_interleaver(given.text("interleaver", "s-random"));
    settings.seed = given.seed("seed", settings.seed);
    settings.mapping = parse_mapping(given.text("mapping", "paired"));
    settings.channel_interleaver = parse_interleaver(given.text("channel_interleaver", "random"));
    return std::make_shared<definition>(code(settings));
}

code_family family()
{
    code_family family{"turbo",
                       "A rate-1/2 turbo code, also for the MSDD receiver",
                       {{"turbo", "16 states, and an s-random interleaver", link_number}},
                       open};
    family.outranks_files = true;
    family.code_options = {
        {"k", "the message bits of a frame (default: 930)"},
        {"feedback", "an octal polynomial (default: 37)"},
        {"forward", "an octal polynomial (default: 21)"},
        {"terminated", "1 (default) or 0"},
        {"interleaver", "s-random (default), random or block"},
        {"seed", "of the interleavers (default: 1)"},
        {"mapping", "for MSDD: paired (default) or split"},
        {"channel_interleaver", "for MSDD: random (default), s-random or block"}};
    family.settings = decoder_table().declared();
    family.rules = rules_with_all(family.settings, {"auto", "bcjr"});
    family.modem = &msdd_modem();
    return family;
}

const bool registered = register_family(family());

} // namespace

void remark_if_meant_as_octal(unsigned feedback, unsigned forward)
{
    // The constituent codes of Berrou, 3GPP, CCSDS and the usual tables, in either order.
    static const std::set<std::pair<unsigned, unsigned>> well_known{
        {21, 37}, {13, 15}, {15, 17}, {23, 33}, {23, 35}, {31, 33}, {27, 31}};
    if (well_known.count({std::min(feedback, forward), std::max(feedback, forward)}) != 0)
        remark("feedback=", feedback, " and forward=", forward,
               " are taken as decimal numbers; for octal ones, write 0o", feedback, " and 0o",
               forward);
}

} // namespace turbo

any_code::any_code(const turbo::code& code)
    : any_code(family_named("turbo"), std::make_shared<turbo::definition>(code))
{
}

} // namespace gr::softfec
