// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/options.h>

#include <cmath>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

// An option is declared once, as a line of a table. The parser, the command line, help() and
// Companion all read that line.

namespace gr::softfec {

struct SOFTFEC_API option {
    /// Numbers in a list are parted by "/". A code is a SPEC, or an object beside the options.
    enum class kind { flag, integer, number, numbers, text, code, codes };

    /// A flag of the command line that gives the option a value.
    struct shortcut {
        std::string name;
        std::string value;
        std::string help;
    };

    std::string name;
    kind type = kind::text;
    std::string help{};      ///< a sentence, which says what no value means if there is no default
    std::string otherwise{}; ///< the default, if there is one
    std::string unit{};
    double least = -INFINITY;
    double most = INFINITY;
    std::vector<std::string> choices{};
    std::optional<std::string> spelling{}; ///< on the command line, where that differs; "" for none
    std::vector<shortcut> shortcuts{};
    bool is_advanced = false;  ///< Companion shows it only in the block's dialogue
    bool is_per_frame = false; ///< a PDU's metadata may override it

    option& by_default(std::string text);
    option& in(std::string unit_name);
    option& within(double low, double high);
    option& among(std::vector<std::string> names);
    option& spelled(std::string on_command_line);
    option& not_on_command_line() { return spelled(""); }
    /// The command line has this flag in place of the option itself.
    option& set_by(shortcut flag);
    option& advanced();
    option& per_frame();

    /// Rejects a value of another kind, out of range, or not among the choices.
    void check(const options& given) const;
};

/// Rejects an option that `owner` does not have, and checks the others.
SOFTFEC_API void check_options(const std::string& owner, const std::vector<option>& known,
                               const options& given);

/// The shortest text that reads back as the same number.
SOFTFEC_API std::string text_of(double number);
SOFTFEC_API double real_of(const options& given, const std::string& key);
SOFTFEC_API std::vector<double> reals_of(const options& given, const std::string& key);

/// The options that fill a struct of settings. Their kinds and defaults are those of its members.
template <class Settings>
class option_table
{
public:
    using reader = std::function<void(const options& given, Settings& settings)>;

    const std::vector<option>& declared() const { return d_options; }

    /// The result is valid until the next option is added.
    template <class Value, class Owner>
    option& add(const std::string& name, Value Owner::*member, const std::string& help)
    {
        const Settings usual{};
        return add(described(name, help, usual.*member),
                   [name, member](const options& given, Settings& settings) {
                       read(given, name, settings.*member);
                   });
    }

    /// For a value that is no member as it stands. Without a reader, the caller reads it.
    option& add(option description, reader read_into = nullptr)
    {
        d_readers.push_back(std::move(read_into));
        return d_options.emplace_back(std::move(description));
    }

    /// Changes the members whose options are given. Those must have passed check_options.
    Settings parse(const options& given, Settings settings = {}) const
    {
        for (size_t i = 0; i < d_options.size(); ++i)
            if (d_readers[i] && given.has(d_options[i].name))
                d_readers[i](given, settings);
        return settings;
    }

private:
    template <class Value>
    static option described(const std::string& name, const std::string& help, const Value& usual)
    {
        using kind = option::kind;
        if constexpr (std::is_same_v<Value, bool>)
            return {name, kind::flag, help, usual ? "true" : "false"};
        else if constexpr (std::is_integral_v<Value>)
            return {name, kind::integer,
                    help, std::to_string(usual),
                    "",   std::is_signed_v<Value> ? -INFINITY : 0.0};
        else if constexpr (std::is_floating_point_v<Value>)
            return {name, kind::number, help, text_of(usual)};
        else if constexpr (std::is_same_v<Value, std::string>)
            return {name, kind::text, help, usual};
        else if constexpr (std::is_same_v<Value, std::vector<double>>)
            return {name, kind::numbers, help};
        else // an optional
            return described(name, help, typename Value::value_type{}).by_default("");
    }

    template <class Value>
    static void read(const options& given, const std::string& name, Value& value)
    {
        if constexpr (std::is_same_v<Value, bool>)
            value = given.flag(name, false);
        else if constexpr (std::is_integral_v<Value>)
            value = static_cast<Value>(given.integer(name, 0));
        else if constexpr (std::is_floating_point_v<Value>)
            value = static_cast<Value>(real_of(given, name));
        else if constexpr (std::is_same_v<Value, std::string>)
            value = given.text(name, "");
        else if constexpr (std::is_same_v<Value, std::vector<double>>)
            value = reals_of(given, name);
        else
            read(given, name, value.emplace());
    }

    std::vector<option> d_options;
    std::vector<reader> d_readers;
};

} // namespace gr::softfec
