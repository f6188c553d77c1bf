// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/option_table.h"

#include "base/names.h"
#include "base/reject.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>
#include <system_error>

namespace gr::softfec {
namespace {

double real_in(std::string_view text, const std::string& key)
{
    double value = 0;
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc() || result.ptr != end)
        reject(key, " cannot be '", text.substr(0, 80), "'; it is a number");
    return value;
}

void check_number(const option& wanted, double value)
{
    const auto is_it = [&](const std::string& choice) { return real_in(choice, "") == value; };
    if (!wanted.choices.empty() &&
        std::none_of(wanted.choices.begin(), wanted.choices.end(), is_it))
        reject(wanted.name, " must be one of ", joined(wanted.choices), ", not ", text_of(value));
    if (value < wanted.least && std::isinf(wanted.most))
        reject(wanted.name, " cannot be ", text_of(value), "; it is at least ",
               text_of(wanted.least));
    if (std::isfinite(wanted.most) && !(value >= wanted.least && value <= wanted.most))
        reject(wanted.name, " must be from ", text_of(wanted.least), " to ", text_of(wanted.most),
               ", not ", text_of(value));
}

} // namespace

option& option::by_default(std::string text)
{
    otherwise = std::move(text);
    return *this;
}

option& option::in(std::string unit_name)
{
    unit = std::move(unit_name);
    return *this;
}

option& option::within(double low, double high)
{
    least = low;
    most = high;
    return *this;
}

option& option::among(std::vector<std::string> names)
{
    choices = std::move(names);
    return *this;
}

option& option::spelled(std::string on_command_line)
{
    spelling = std::move(on_command_line);
    return *this;
}

option& option::set_by(shortcut flag)
{
    shortcuts.push_back(std::move(flag));
    return not_on_command_line();
}

option& option::advanced()
{
    is_advanced = true;
    return *this;
}

option& option::per_frame()
{
    is_per_frame = true;
    return *this;
}

void option::check(const options& given) const
{
    if (!given.has(name))
        return;
    if (type == kind::flag)
        given.flag(name, false);
    else if (type == kind::integer)
        check_number(*this, static_cast<double>(given.integer(name, 0)));
    else if (type == kind::number)
        check_number(*this, real_of(given, name));
    else if (type == kind::numbers)
        for (const double value : reals_of(given, name))
            check_number(*this, value);
    else if (!choices.empty())
        find_name(name, given.text(name, ""), {choices.begin(), choices.end()});
}

void check_options(const std::string& owner, const std::vector<option>& known, const options& given)
{
    std::vector<std::string_view> names(known.size());
    std::transform(known.begin(), known.end(), names.begin(),
                   [](const option& one) { return std::string_view(one.name); });
    for (const std::string& key : given.keys())
        if (std::find(names.begin(), names.end(), key) == names.end())
            reject(owner, " has no option '", key.substr(0, 80), "'", suggestion(key, names));
    for (const option& one : known)
        one.check(given);
}

std::string text_of(double number)
{
    std::array<char, 32> text{};
    const bool is_whole = std::abs(number) < 1e15 && number == std::floor(number);
    return is_whole
               ? std::to_string(static_cast<int64_t>(number))
               : std::string(text.data(),
                             std::to_chars(text.data(), text.data() + text.size(), number).ptr);
}

double real_of(const options& given, const std::string& key)
{
    return real_in(given.text(key, ""), key);
}

std::vector<double> reals_of(const options& given, const std::string& key)
{
    const std::string text = given.text(key, "");
    std::vector<double> values;
    for (size_t first = 0, end = 0; first < text.size(); first = end + 1) {
        end = std::min(text.find('/', first), text.size());
        values.push_back(real_in(std::string_view(text).substr(first, end - first), key));
    }
    return values;
}

} // namespace gr::softfec
