// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/names.h"
#include "base/reject.h"
#include "codes/shared/code_spec.h"
#include "io/number_table.h"
#include "io/text_file.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <system_error>

namespace gr::softfec {
namespace {

/// Filled while libraries load, and only read after that.
std::map<std::string, code_family>& registered()
{
    static std::map<std::string, code_family> families;
    return families;
}

bool exists(const std::string& path)
{
    std::error_code ignored;
    return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

any_code from_file(const std::string& path, const options& given)
{
    std::vector<std::string> names;
    for (const listed_code& listed : list_codes())
        names.push_back(listed.name.substr(0, listed.name.find(':')));
    reject_near_miss(path, names);
    // Read once: the file may be a pipe.
    std::string text = matrix_content(read_file(path, max_matrix_file_bytes));
    for (const code_family* family : code_families())
        if (const auto definition = family->read ? family->read(text, path, given) : nullptr) {
            check_options(*family, path, given);
            return {*family, definition};
        }
    reject(path, " holds no matrix");
}

any_code opened(const std::string& spec, const options& more)
{
    const auto options_after = [&](size_t colon) {
        return options(colon == std::string::npos ? "" : spec.substr(colon + 1)).add(more);
    };
    const size_t colon = spec.find(':');
    const std::string name = in_lower_case(spec.substr(0, colon));
    const code_family* family = family_of(name);
    if (family && (family->outranks_files || !(exists(spec) || exists(spec.substr(0, colon))))) {
        const options given = options_after(colon);
        check_options(*family, name, given);
        return {*family, family->open(name, given)};
    }
    const size_t last_colon = spec.rfind(':');
    if (exists(spec) || last_colon == std::string::npos ||
        spec.find('=', last_colon) == std::string::npos)
        return from_file(spec, more);
    return from_file(spec.substr(0, last_colon), options_after(last_colon));
}

} // namespace

/// A member's name counts before another family's prefix, and a long prefix before a short one.
const code_family* family_of(const std::string& name)
{
    const code_family* best = nullptr;
    size_t longest = 0;
    for (const code_family* family : code_families()) {
        for (const auto& member : family->members)
            if (member.name.substr(0, member.name.find(':')) == name)
                return family;
        for (const std::string& prefix : family->prefixes)
            if (prefix.size() > longest && name.rfind(prefix, 0) == 0 &&
                name.find('.') == std::string::npos) {
                best = family;
                longest = prefix.size();
            }
    }
    return best;
}

void check_options(const code_family& family, const std::string& name, const options& given)
{
    std::vector<std::string> known;
    known.reserve(family.code_options.size());
    for (const auto& option : family.code_options)
        known.push_back(option.name);
    for (const std::string& key : given.keys())
        if (std::find(known.begin(), known.end(), key) == known.end())
            reject(name, " has no option '", key, "'",
                   suggestion(key, {known.begin(), known.end()}), known.empty() ? "" : "; it has ",
                   joined(known));
}

bool register_family(code_family family)
{
    if (family.coding.empty())
        family.coding = family.name;
    const std::string name = family.name;
    for (const auto& rule : family.rules)
        for (const std::string& key : rule.settings)
            if (std::none_of(family.settings.begin(), family.settings.end(),
                             [&](const option& declared) { return declared.name == key; }))
                reject("the rule ", rule.name, " of ", name, " uses '", key,
                       "', which is not declared");
    if (!registered().try_emplace(name, std::move(family)).second)
        reject("two families of codes have the name ", name);
    return true;
}

std::vector<const code_family*> code_families()
{
    std::vector<const code_family*> families;
    for (const auto& entry : registered())
        families.push_back(&entry.second);
    return families;
}

const code_family& family_named(const std::string& name)
{
    return registered().at(name);
}

std::vector<listed_code> list_codes()
{
    std::vector<listed_code> codes;
    for (const code_family* family : code_families())
        for (const auto& member : family->members)
            codes.push_back({member.name, family->name, member.description});
    return codes;
}

any_code::any_code(const std::string& spec, const options& more) : any_code(opened(spec, more)) {}

} // namespace gr::softfec
