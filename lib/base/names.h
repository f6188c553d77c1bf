// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace gr::softfec {

/// The place of `name` among `choices`, ignoring case. Rejects any other name with the choices.
SOFTFEC_API size_t find_name(std::string_view what, std::string_view name,
                             const std::vector<std::string_view>& choices);

/// " (did you mean 'x'?)" if a choice is close to `name`, and otherwise nothing.
SOFTFEC_API std::string suggestion(std::string_view name,
                                   const std::vector<std::string_view>& choices);

std::string in_lower_case(std::string text);

/// "a, b, c"
std::string joined(const std::vector<std::string>& names);

template <class Value>
struct named {
    std::string_view name;
    Value value;
};

template <class Value, size_t Count>
Value value_named(std::string_view what, std::string_view name,
                  const std::array<named<Value>, Count>& table)
{
    std::vector<std::string_view> choices;
    choices.reserve(Count);
    for (const auto& entry : table)
        choices.push_back(entry.name);
    return table[find_name(what, name, choices)].value;
}

template <class Value, size_t Count>
std::string name_of(Value value, const std::array<named<Value>, Count>& table)
{
    for (const auto& entry : table)
        if (entry.value == value)
            return std::string(entry.name);
    return "unknown";
}

} // namespace gr::softfec
