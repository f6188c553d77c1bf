// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/reject.h"

#include <string>
#include <string_view>

namespace gr::softfec {

/// Reads the words of a table of integers, and names the file and line of any mistake. Spaces,
/// commas and semicolons part the words; a comment runs from #, % or // to the end of its line.
class number_reader
{
public:
    number_reader(std::string_view text, std::string name, size_t first_line = 1);

    bool at_end() const { return d_rest.empty(); }

    /// The next word, and how many more stand on its line, itself included.
    std::string_view peek() const;
    size_t words_on_line() const;

    /// `what` names the value in messages.
    std::string_view take_word(const char* what);
    long take(const char* what, long low, long high)
    {
        return to_number(take_word(what), what, low, high);
    }
    long to_number(std::string_view word, const char* what, long low, long high) const;

    void expect_end(const char* after);

    /// Rejects, at the line of the word last taken.
    template <class... Parts>
    [[noreturn]] void fail(const Parts&... parts) const
    {
        reject(d_name, ", line ", d_taken_line, ": ", parts...);
    }

private:
    void skip_to_word();

    std::string_view d_rest;
    std::string d_name;
    size_t d_line;
    size_t d_taken_line;
};

} // namespace gr::softfec
