// SPDX-License-Identifier: GPL-3.0-or-later
#include "family_settings.h"

#include "codes/own_modem.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace gr::softfec::python {
namespace {

template <class Item, class Name>
const Item& item_named(const std::vector<Item>& items, const std::string& name, const Name& name_of)
{
    const auto found = std::find_if(items.begin(), items.end(),
                                    [&](const Item& item) { return name_of(item) == name; });
    if (found == items.end())
        throw std::logic_error(name + " is not declared");
    return *found;
}

const option& setting_named(const std::vector<option>& settings, const std::string& name)
{
    return item_named(settings, name, [](const option& one) { return one.name; });
}

const code_family& registered_family(const std::string& name)
{
    const auto families = code_families();
    return *item_named(families, name, [](const code_family* one) { return one->name; });
}

py::object default_of(const option& setting)
{
    if (setting.otherwise.empty())
        return py::none();
    const options usual = options().set(setting.name, setting.otherwise);
    switch (setting.type) {
    case option::kind::flag:
        return py::bool_(usual.flag(setting.name, false));
    case option::kind::integer:
        return py::int_(usual.integer(setting.name, 0));
    case option::kind::number:
        return py::float_(real_of(usual, setting.name));
    default:
        return py::str(setting.otherwise);
    }
}

bool has_default(const option& setting, const options& given)
{
    const std::string& name = setting.name;
    const options usual = options().set(name, setting.otherwise);
    if (setting.type == option::kind::flag)
        return given.flag(name, false) == usual.flag(name, false);
    if (setting.type == option::kind::number)
        return static_cast<float>(real_of(given, name)) == static_cast<float>(real_of(usual, name));
    return py::str(given.text(name, "")).attr("lower")().cast<std::string>() == setting.otherwise;
}

/// The help, with the values that the setting may have and its default.
std::string full_help(const option& setting)
{
    std::string values;
    for (const std::string& choice : setting.choices)
        values += (values.empty()                       ? ""
                   : &choice == &setting.choices.back() ? " or "
                                                        : ", ") +
                  choice;
    if (std::isfinite(setting.least))
        values = "from " + text_of(setting.least) +
                 (std::isfinite(setting.most) ? " to " + text_of(setting.most) : "");
    if (!setting.unit.empty())
        values += ", in " + setting.unit;
    if (!setting.otherwise.empty())
        values += (values.empty() ? "default: " : "; default: ") + setting.otherwise;
    return values.empty() ? setting.help : setting.help + " (" + values + ")";
}

py::object bound_of(double bound)
{
    return std::isfinite(bound) ? py::cast(bound) : py::none();
}

} // namespace

keyword_table::keyword_table(const std::vector<code_family::rule>& rules,
                             std::vector<option> settings)
    : d_settings(std::move(settings))
{
    option rule{"rule", option::kind::text, "Which decoder.", rules.front().name};
    for (const auto& one : rules)
        rule.choices.push_back(one.name);
    d_settings.push_back(std::move(rule));
    d_settings.insert(d_settings.end(), common_settings().begin(), common_settings().end());
}

keyword_table keyword_table::of_family(const std::string& name)
{
    const code_family& family = registered_family(name);
    return {family.rules, family.settings};
}

keyword_table keyword_table::of_modem(const std::string& family_name)
{
    const own_modem& modem = *registered_family(family_name).modem;
    return {modem.receivers, modem.settings};
}

py::arg_v keyword_table::operator[](const char* name) const
{
    return {name, default_of(setting_named(d_settings, name))};
}

std::string keyword_table::help(const std::vector<std::string>& names) const
{
    const py::object fill = py::module_::import("textwrap").attr("fill");
    std::string lines;
    for (const std::string& name : names)
        lines += "\n" + fill(name + ": " + full_help(setting_named(d_settings, name)), 92,
                             "initial_indent"_a = "    ", "subsequent_indent"_a = "        ",
                             "break_on_hyphens"_a = false)
                            .cast<std::string>();
    return lines;
}

py::dict setting_descriptions(const std::vector<option>& settings)
{
    constexpr std::array<const char*, 4> kinds{"flag", "integer", "number", "numbers"};
    py::dict described;
    for (const option& one : settings) {
        const auto kind = static_cast<size_t>(one.type);
        described[one.name.c_str()] =
            py::dict("type"_a = kind < kinds.size() ? kinds[kind] : "text",
                     "default"_a = default_of(one), "least"_a = bound_of(one.least),
                     "most"_a = bound_of(one.most), "choices"_a = one.choices, "unit"_a = one.unit,
                     "advanced"_a = one.is_advanced, "help"_a = full_help(one));
    }
    return described;
}

std::shared_ptr<decoder> family_decoder(const any_code& code, const py::dict& keywords,
                                        const std::vector<std::string>& never_ignored)
{
    options given = to_options("", keywords);
    for (const std::string& key : unused_settings(code, given)) {
        if (!has_default(setting_named(code.family().settings, key), given)) {
            if (std::count(never_ignored.begin(), never_ignored.end(), key) != 0)
                continue;
            if (PyErr_WarnFormat(PyExc_UserWarning, 1, "the decoder %s ignores %s",
                                 given.text("rule", "auto").c_str(), key.c_str()) != 0)
                throw py::error_already_set();
        }
        given = given.without(key);
    }
    return make_decoder(code, given);
}

} // namespace gr::softfec::python
