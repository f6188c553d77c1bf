// SPDX-License-Identifier: GPL-3.0-or-later
// What each sum-product method does. The first three follow Shohon, "Sum-Product Decoding of
// Punctured Convolutional Code for Wireless LAN" (2012), where it covers the rate.

#include "codes/conv/sum_product.h"

#include "base/reject.h"
#include "codes/conv/ensembles.h"
#include "codes/conv/multiples.h"
#include "codes/conv/polynomial.h"
#include "codes/conv/puncturing.h"

#include <ios>
#include <set>
#include <string_view>

namespace gr::softfec::conv {
namespace {

using method = sum_product_method;

struct recipe {
    std::vector<polynomial_pair> checks;
    float scale;
};

std::optional<recipe> wifi_recipe(const general_code& code, method chosen)
{
    constexpr polynomial_pair after_switching{0100001, 0145207};
    const std::string_view name = wifi_name_of(code);
    if (code.pair() == wifi_generators && (chosen == method::fixed || name == "conv-1/2"))
        return recipe{{{021003, 030611}}, 1};
    const bool single = chosen == method::single_punctured;
    if (name == "conv-2/3")
        return single ? recipe{{{0364203, 0202011}}, 0.9F}
                      : recipe{{{0364203, 0202011}, after_switching}, 0.1F};
    if (name == "conv-3/4")
        return single ? recipe{{{017010055, 010212103}, {0321, 0267}}, 0.5F}
                      : recipe{{{017010055, 010212103}, {010540055, 014222103}, after_switching},
                               0.1F};
    if (name == "conv-5/6") {
        // From `softfec code search`: see docs/convolutional.md.
        recipe picked{{{04304502065, 06001002013},
                       {030241003, 025410611},
                       {01300450065, 01605024013},
                       {01413, 01261}},
                      0.3F};
        if (!single)
            picked.checks.push_back({02603, 03411});
        return picked;
    }
    return std::nullopt;
}

/// For each punctured bit, the first check that holds it alone, from the narrowest search that
/// finds them all.
std::vector<polynomial_pair> covering_checks(const general_code& code)
{
    const puncturing pattern(code.sizes);
    for (size_t extra = 12; extra <= 24; extra += 4) {
        std::set<size_t> covered;
        std::vector<polynomial_pair> checks;
        for (const found_check& check : search_checks(code, code.memory + extra)) {
            const size_t before = covered.size();
            covered.insert(check.lone_punctured.begin(), check.lone_punctured.end());
            if (covered.size() > before)
                checks.push_back(check.polynomials);
            if (covered.size() == pattern.length() - pattern.weight())
                return checks;
        }
    }
    reject("some punctured bit of ", code.name, " stands alone in no check up to degree ",
           code.memory + 24, ", so sum-product cannot start; the pattern may be catastrophic");
}

recipe searched_recipe(const general_code& code, method chosen)
{
    general_code unpunctured = code;
    unpunctured.sizes.pattern = "11";
    const polynomial_pair fewest_cycles =
        search_checks(unpunctured, code.memory + 10).front().polynomials;
    std::vector<polynomial_pair> checks =
        chosen == method::fixed ? std::vector<polynomial_pair>() : covering_checks(code);
    if (chosen == method::single_punctured && !checks.empty())
        return {checks, checks.size() == 1 ? 0.9F : 0.5F};
    checks.push_back(fewest_cycles);
    return {checks, checks.size() == 1 ? 1 : 0.1F};
}

void require_check_of(const general_code& code, const polynomial_pair& check)
{
    const polynomial_pair basic = basic_check(code);
    const division first = divide(check[0], basic[0]);
    const division second = divide(check[1], basic[1]);
    if (first.remainder != 0 || second.remainder != 0 || first.quotient != second.quotient ||
        first.quotient == 0)
        reject(std::oct, "octal ", check[0], " and ", check[1], " are no check of ", code.name,
               ": a check is a multiple of ", basic[0], " and ", basic[1]);
}

decoding_plan plan_of(const recipe& steps, method chosen, bool keep_messages)
{
    std::vector<check_layer> layers;
    for (const polynomial_pair& check : steps.checks)
        layers.push_back({{{check}}, {steps.scale}});
    if (chosen != method::switching || layers.size() == 1)
        return {{{layers, std::nullopt, false, !keep_messages && layers.size() > 1}}};

    decoding_plan plan;
    for (const check_layer& layer : layers)
        plan.stages.push_back({{layer}, 1});
    plan.stages.back().iterations.reset();
    plan.stages.back().layers.front().rule.scale = 1;
    return plan;
}

} // namespace

decoding_plan plan_for(const general_code& code, const decoder_settings& settings)
{
    const bool as_built = settings.checks.empty() && settings.scale == 0;
    if (settings.method == method::automatic || settings.method == method::ensemble) {
        if (const auto plan = ensemble_for(code); plan && as_built)
            return *plan;
        if (settings.method == method::ensemble)
            reject("the ensemble method serves only the four 802.11 codes, with its own checks and "
                   "scales");
    }
    const method chosen =
        settings.method == method::automatic ? method::single_punctured : settings.method;

    require_range("the number of checks", settings.checks.size(), 0, 32);
    for (const polynomial_pair& check : settings.checks)
        require_check_of(code, check);
    std::optional<recipe> steps = wifi_recipe(code, chosen);
    if (!settings.checks.empty())
        steps = {settings.checks,
                 chosen == method::switching && settings.checks.size() > 1 ? 0.1F : 1};
    else if (!steps)
        steps = searched_recipe(code, chosen);
    if (settings.scale != 0)
        steps->scale = settings.scale;
    return plan_of(*steps, chosen, settings.keep_messages);
}

} // namespace gr::softfec::conv
