// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/names.h"
#include "base/reject.h"
#include "base/worker_pool.h"
#include "codes/hard_bits.h"
#include "codes/threaded_decoder.h"

#include <gnuradio/softfec/instruction_set.h>

#include <algorithm>
#include <utility>

namespace gr::softfec {
namespace {

const code_family::rule& rule_of(const any_code& code, const options& settings)
{
    const auto& rules = code.family().rules;
    std::vector<std::string_view> names;
    names.reserve(rules.size());
    for (const auto& rule : rules)
        names.emplace_back(rule.name);
    return rules[find_name("decoder for " + code.name(), settings.text("rule", "auto"), names)];
}

bool contains(const std::vector<std::string>& names, const std::string& name)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}

[[noreturn]] void refuse_setting(const any_code& code, const code_family::rule& rule,
                                 const std::string& key)
{
    if (contains(rule.settings, key))
        reject("with these other settings, the decoder ", rule.name, " cannot use '", key, "'");
    std::vector<std::string> users;
    for (const auto& other : code.family().rules)
        if (contains(other.settings, key))
            users.push_back(other.name);
    std::vector<std::string> own{"rule", "simd", "threads"};
    own.insert(own.end(), rule.settings.begin(), rule.settings.end());
    reject("the decoder ", rule.name, " for ", code.name(), " has no setting '", key, "'",
           users.empty() ? suggestion(key, {own.begin(), own.end()})
                         : ", which belongs to " + joined(users),
           "; it has ", joined(own));
}

} // namespace

any_code::any_code(const code_family& family, std::shared_ptr<const code_definition> definition)
    : d_family(&family), d_definition(std::move(definition))
{
}

std::string any_code::name() const
{
    return d_definition->name;
}

size_t any_code::k() const
{
    return d_definition->k;
}

size_t any_code::n() const
{
    return d_definition->n;
}

const std::any& any_code::own_class() const
{
    return d_definition->own_class;
}

std::vector<std::string> unused_settings(const any_code& code, const options& settings)
{
    const code_family::rule& rule = rule_of(code, settings);
    const auto& rules = code.family().rules;
    std::vector<std::string> unused = code.definition().overridden(settings);
    for (const std::string& key :
         settings.without("rule").without("simd").without("threads").keys()) {
        const auto uses_it = [&](const code_family::rule& one) {
            return contains(one.settings, key);
        };
        if (std::none_of(rules.begin(), rules.end(), uses_it))
            refuse_setting(code, rule, key);
        if (!uses_it(rule) && !contains(unused, key))
            unused.push_back(key);
    }
    return unused;
}

std::unique_ptr<encoder> make_encoder(const any_code& code)
{
    return code.definition().make_encoder();
}

options checked_settings(const any_code& code, const options& settings)
{
    if (settings.has("threads"))
        reject("this decoder takes one frame at a time, so it cannot use 'threads'");
    const code_family::rule& rule = rule_of(code, settings);
    if (const auto unused = unused_settings(code, settings); !unused.empty())
        refuse_setting(code, rule, unused.front());
    resolve(parse_instruction_set(
        settings.text("simd", "auto"))); // also where a family has no use for it
    return settings.without("rule").set("rule", rule.name);
}

std::unique_ptr<decoder> make_decoder(const any_code& code, const options& settings)
{
    const options own = checked_settings(code, settings.without("threads"));
    const auto make_one = [&] {
        return with_hard_bits(with_correction_count(code.definition().make_decoder(own), code),
                              code);
    };
    std::vector<std::shared_ptr<decoder>> decoders(
        settings.integer("threads", 1, 1, worker_pool::max_threads));
    if (decoders.size() == 1)
        return make_one();
    std::generate(decoders.begin(), decoders.end(), make_one);
    return in_threads(std::move(decoders));
}

} // namespace gr::softfec
