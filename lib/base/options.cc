// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/options.h>

#include "base/names.h"
#include "base/reject.h"

#include <boost/algorithm/string/split.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <charconv>
#include <cmath>
#include <optional>
#include <system_error>

namespace gr::softfec {
namespace {

std::vector<std::string> split(const std::string& text, char separator)
{
    std::vector<std::string> parts;
    boost::split(parts, text, [separator](char letter) { return letter == separator; });
    for (std::string& part : parts)
        boost::trim(part);
    return parts;
}

template <class Number, class... Radix>
std::optional<Number> parsed(const std::string& text, Radix... radix)
{
    Number value{};
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value, radix...);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

[[noreturn]] void refuse(const std::string& key, const std::string& value, const char* wanted)
{
    reject(key, " cannot be '", value.substr(0, 80), "'; it is ", wanted);
}

} // namespace

options::options(const std::string& text)
{
    for (const std::string& item : split(text, ',')) {
        const size_t sign = item.find('=');
        if (sign != std::string::npos)
            set(boost::trim_copy(item.substr(0, sign)), boost::trim_copy(item.substr(sign + 1)));
        else if (!item.empty())
            reject("'", item, "' has no value; options are written as key=value");
    }
}

options& options::set(const std::string& key, const std::string& value, bool is_decimal)
{
    if (!d_values.try_emplace(in_lower_case(key), value, is_decimal).second)
        reject(key, " is given twice");
    return *this;
}

options& options::add(const options& more)
{
    for (const auto& [key, value] : more.d_values)
        set(key, value.first, value.second);
    return *this;
}

options options::without(const std::string& key) const
{
    options rest = *this;
    rest.d_values.erase(key);
    return rest;
}

std::vector<std::string> options::keys() const
{
    std::vector<std::string> names;
    names.reserve(d_values.size());
    for (const auto& entry : d_values)
        names.push_back(entry.first);
    return names;
}

std::string options::text(const std::string& key, const std::string& otherwise) const
{
    return has(key) ? d_values.at(key).first : otherwise;
}

int64_t options::integer(const std::string& key, int64_t otherwise, int64_t least,
                         int64_t most) const
{
    if (!has(key))
        return otherwise;
    const std::string given = text(key, "");
    const bool is_hex = in_lower_case(given.substr(0, 2)) == "0x";
    const double value =
        is_hex ? static_cast<double>(parsed<uint32_t>(given.substr(2), 16).value_or(UINT32_MAX))
               : parsed<double>(given).value_or(NAN);
    if (value != std::floor(value) || (is_hex && value == UINT32_MAX))
        refuse(key, given, "a whole number");
    if (value < static_cast<double>(least) || value > static_cast<double>(most))
        reject(key, " must be from ", least, " to ", most, ", not ", given);
    return static_cast<int64_t>(value);
}

uint64_t options::seed(const std::string& key, uint64_t otherwise) const
{
    if (!has(key))
        return otherwise;
    const std::string given = text(key, "");
    const std::string digits = given.substr(given.rfind('-', 0) == 0 ? 1 : 0);
    if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos)
        refuse(key, given, "a whole number");
    uint64_t value = 0; // modulo 2^64
    for (const char digit : digits)
        value = 10 * value + (digit - '0');
    return digits == given ? value : -value;
}

float options::number(const std::string& key, float otherwise) const
{
    const auto value = has(key) ? parsed<float>(text(key, "")) : otherwise;
    if (!value)
        refuse(key, text(key, ""), "a number");
    return *value;
}

bool options::flag(const std::string& key, bool otherwise) const
{
    const std::string given = in_lower_case(text(key, otherwise ? "1" : "0"));
    if (given == "true" || given == "false")
        return given == "true";
    const auto value = parsed<int>(given);
    if (!value)
        refuse(key, given, "0 or 1");
    return *value != 0;
}

std::vector<std::vector<uint64_t>> options::octal_groups(const std::string& key) const
{
    std::vector<std::vector<uint64_t>> groups;
    if (text(key, "").empty())
        return groups;
    const auto& [given, is_decimal] = d_values.at(key);
    for (const std::string& group : split(given, '+')) {
        groups.emplace_back();
        for (const std::string& digits : split(group, '/')) {
            const auto value = parsed<uint64_t>(digits, is_decimal ? 10 : 8);
            if (!value)
                refuse(key, given, is_decimal ? "whole numbers from 0" : "octal");
            groups.back().push_back(*value);
        }
    }
    return groups;
}

std::vector<uint32_t> options::indices(const std::string& key, uint32_t most) const
{
    std::vector<uint32_t> listed;
    const std::string given = text(key, "");
    if (given.empty())
        return listed;
    for (const std::string& item : split(given, '/')) {
        const std::vector<std::string> ends = split(item, '-');
        const auto first = parsed<uint32_t>(ends.front());
        const auto last = parsed<uint32_t>(ends.back());
        if (ends.size() > 2 || !first || !last || *first > *last)
            refuse(key, item, "numbers and ranges such as 0-26/100");
        require_range(key.c_str(), *last, 0U, most);
        if (listed.size() + (*last - *first) > most)
            reject(key, " names a place twice");
        for (uint32_t index = *first; index <= *last; ++index)
            listed.push_back(index);
    }
    return listed;
}

} // namespace gr::softfec
