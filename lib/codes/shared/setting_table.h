// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"
#include "base/option_table.h"
#include "base/reject.h"

#include <array>
#include <functional>
#include <locale>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace gr::softfec {

/// The settings of a family's decoders. They may come as text or as the family's own struct, and
/// the same ranges hold for both.
template <class Settings>
class setting_table : public option_table<Settings>
{
public:
    template <class Value>
    option& add_number(const std::string& name, Value Settings::*member, double least, double most,
                       const std::string& help)
    {
        d_checks.push_back([=](const Settings& settings) {
            require_range(name.c_str(), settings.*member, least, most);
        });
        // A stream shows a float as it was written, where a double would show 0.4000000059.
        std::ostringstream usual;
        usual.imbue(std::locale::classic());
        usual << Settings{}.*member;
        return this->add(name, member, help).within(least, most).by_default(usual.str());
    }

    template <class Value, size_t Count>
    option& add_choice(const std::string& name, Value Settings::*member,
                       const std::array<named<Value>, Count>& choices, const std::string& help)
    {
        option choice{name, option::kind::text, help, name_of(Settings{}.*member, choices)};
        for (const auto& one : choices)
            choice.choices.emplace_back(one.name);
        return this->add(std::move(choice), [=](const options& given, Settings& settings) {
            settings.*member = value_named(name, given.text(name, ""), choices);
        });
    }

    /// Rejects a number that is out of its range.
    void check(const Settings& settings) const
    {
        for (const auto& check_one : d_checks)
            check_one(settings);
    }

private:
    std::vector<std::function<void(const Settings&)>> d_checks;
};

} // namespace gr::softfec
