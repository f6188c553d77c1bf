// SPDX-License-Identifier: GPL-3.0-or-later
// Checks settings against what a family has declared, for its decoders and for its own modem.

#include "codes/family.h"

#include "base/names.h"
#include "base/reject.h"
#include "base/worker_pool.h"
#include "codes/own_modem.h"

#include <gnuradio/softfec/instruction_set.h>

#include <algorithm>
#include <stdexcept>
#include <string_view>

namespace gr::softfec {
namespace {

using rule_list = std::vector<code_family::rule>;

const code_family::rule& rule_of(const any_code& code, const rule_list& rules,
                                 const options& settings)
{
    std::vector<std::string_view> names;
    names.reserve(rules.size());
    for (const auto& rule : rules)
        names.emplace_back(rule.name);
    return rules[find_name("decoder for " + code.name(), settings.text("rule", rules.front().name),
                           names)];
}

bool contains(const std::vector<std::string>& names, const std::string& name)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}

[[noreturn]] void refuse_setting(const any_code& code, const rule_list& rules,
                                 const code_family::rule& rule, const std::string& key)
{
    if (contains(rule.settings, key))
        reject("with these other settings, the decoder ", rule.name, " cannot use '", key, "'");
    std::vector<std::string> users;
    for (const auto& other : rules)
        if (contains(other.settings, key))
            users.push_back(other.name);
    std::vector<std::string> own{"rule", "simd", "threads"};
    own.insert(own.end(), rule.settings.begin(), rule.settings.end());
    reject("the decoder ", rule.name, " for ", code.name(), " has no setting '", key, "'",
           users.empty() ? suggestion(key, {own.begin(), own.end()})
                         : ", which belongs to " + joined(users),
           "; it has ", joined(own));
}

/// A number out of range is often one in another unit, so the message names the unit.
void check_values(const std::vector<option>& declared, const options& settings)
{
    for (const option& one : declared)
        try {
            one.check(settings);
        } catch (const std::invalid_argument& mistake) {
            reject(mistake.what(), one.unit.empty() ? "" : " (in " + one.unit + ")");
        }
}

std::vector<std::string> own_keys(const options& settings)
{
    return settings.without("rule").without("simd").without("threads").keys();
}

options with_rule(const options& settings, const code_family::rule& rule)
{
    if (settings.has("threads"))
        reject("this decoder takes one frame at a time, so it cannot use 'threads'");
    resolve(parse_instruction_set(settings.text("simd", "auto"))); // also where it is of no use
    return settings.without("rule").set("rule", rule.name);
}

} // namespace

std::vector<code_family::rule> rules_with_all(const std::vector<option>& settings,
                                              const std::vector<std::string>& names)
{
    rule_list rules(names.size());
    for (size_t i = 0; i < names.size(); ++i) {
        rules[i].name = names[i];
        for (const option& one : settings)
            rules[i].settings.push_back(one.name);
    }
    return rules;
}

const std::vector<option>& common_settings()
{
    static const std::vector<option> settings{
        option{"simd", option::kind::text,
               "The instruction set: auto, or one of instruction_sets().", "auto"}
            .advanced(),
        option{"threads", option::kind::integer,
               "How many share the frames; the result does not depend on that.", "1"}
            .within(1, worker_pool::max_threads)
            .advanced()};
    return settings;
}

std::vector<std::string> unused_settings(const any_code& code, const options& settings)
{
    const rule_list& rules = code.family().rules;
    const code_family::rule& rule = rule_of(code, rules, settings);
    check_values(code.family().settings, settings);
    std::vector<std::string> unused = code.definition().overridden(settings);
    for (const std::string& key : own_keys(settings)) {
        const auto uses_it = [&](const code_family::rule& one) {
            return contains(one.settings, key);
        };
        if (std::none_of(rules.begin(), rules.end(), uses_it))
            refuse_setting(code, rules, rule, key);
        if (!uses_it(rule) && !contains(unused, key))
            unused.push_back(key);
    }
    return unused;
}

options checked_settings(const any_code& code, const options& settings)
{
    const rule_list& rules = code.family().rules;
    const code_family::rule& rule = rule_of(code, rules, settings);
    if (const auto unused = unused_settings(code, settings); !unused.empty())
        refuse_setting(code, rules, rule, unused.front());
    return with_rule(settings, rule);
}

options checked_modem_settings(const any_code& code, const options& settings)
{
    const own_modem& modem = modem_of(code);
    const code_family::rule& rule = rule_of(code, modem.receivers, settings);
    for (const std::string& key : own_keys(settings))
        if (!contains(rule.settings, key))
            refuse_setting(code, modem.receivers, rule, key);
    check_values(modem.settings, settings);
    return with_rule(settings, rule);
}

} // namespace gr::softfec
