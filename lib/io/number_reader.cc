// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/number_reader.h"

#include <algorithm>
#include <charconv>
#include <system_error>
#include <utility>

namespace gr::softfec {
namespace {

bool is_separator(char letter)
{
    constexpr char dos_end_of_file = 0x1a;
    return letter == ' ' || (letter >= '\t' && letter <= '\r') || letter == ',' || letter == ';' ||
           letter == dos_end_of_file;
}

bool starts_comment(std::string_view text)
{
    return text[0] == '#' || text[0] == '%' || text.substr(0, 2) == "//";
}

std::string printable(std::string_view word)
{
    std::string shown(word.substr(0, 20));
    std::replace_if(
        shown.begin(), shown.end(), [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    return word.size() > shown.size() ? shown + "..." : shown;
}

} // namespace

number_reader::number_reader(std::string_view text, std::string name, size_t first_line)
    : d_rest(text), d_name(std::move(name)), d_line(first_line), d_taken_line(first_line)
{
    skip_to_word();
}

void number_reader::skip_to_word()
{
    while (!d_rest.empty()) {
        if (starts_comment(d_rest)) {
            d_rest.remove_prefix(std::min(d_rest.find('\n'), d_rest.size()));
        } else if (is_separator(d_rest[0])) {
            d_line += d_rest[0] == '\n' ? 1 : 0;
            d_rest.remove_prefix(1);
        } else {
            return;
        }
    }
}

std::string_view number_reader::peek() const
{
    size_t length = 0;
    while (length < d_rest.size() && !is_separator(d_rest[length]) &&
           !starts_comment(d_rest.substr(length)))
        ++length;
    return d_rest.substr(0, length);
}

size_t number_reader::words_on_line() const
{
    size_t count = 0;
    for (number_reader ahead = *this; !ahead.at_end() && ahead.d_line == d_line; ++count)
        ahead.take_word("");
    return count;
}

std::string_view number_reader::take_word(const char* what)
{
    if (at_end())
        fail("the file ends where ", what, " should follow");
    const std::string_view word = peek();
    d_taken_line = d_line;
    d_rest.remove_prefix(word.size());
    skip_to_word();
    return word;
}

long number_reader::to_number(std::string_view word, const char* what, long low, long high) const
{
    // A real number is fine if it is whole: NumPy and MATLAB save integers as 1.000e+00.
    double value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc() || end != word.data() + word.size() || value != std::floor(value))
        fail("expected ", what, ", but found '", printable(word), "'");
    if (value < static_cast<double>(low) || value > static_cast<double>(high))
        fail(what, " must be from ", low, " to ", high, ", not ", printable(word));
    return static_cast<long>(value);
}

void number_reader::expect_end(const char* after)
{
    if (!at_end()) {
        const std::string word = printable(take_word(""));
        fail("found '", word, "' after ", after);
    }
}

} // namespace gr::softfec
