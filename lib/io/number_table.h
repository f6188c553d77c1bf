// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Matrices of whole numbers, as general programs save them.

namespace gr::softfec {

struct number_table {
    struct entry {
        uint32_t row;
        uint32_t column;
        int32_t value;
    };

    static constexpr size_t max_side = size_t{1} << 20;
    static constexpr size_t max_entries = size_t{1} << 23;

    size_t rows = 0;
    size_t columns = 0;
    std::vector<entry> entries; ///< those that are not zero
    std::string variable{};     ///< its name, in a file that can hold several
};

/// Takes out what spreadsheets, NumPy and MATLAB put around the numbers, and keeps the lines.
std::string bare_numbers(std::string_view text);

/// From text with a line for each row. Without `any_values`, it is empty unless the text starts as
/// a table of 0 and 1. "-" stands for -1.
std::optional<number_table> read_text_table(std::string_view text, const std::string& path,
                                            bool any_values);

/// Whether the text is a table with at least one -1, and more columns than a header has.
bool looks_like_shifts(std::string_view text);

/// Whether the bytes are those of a file that `read_packed_table` takes, and not plain text.
bool is_packed_table(std::string_view bytes);

/// The bytes of a packed table as they are, and any others as plain text.
std::string matrix_content(std::string bytes);

/// Neal's .pchk, or what the foreign reader takes. `variable` may be empty.
number_table read_packed_table(const std::string& bytes, const std::string& path,
                               const std::string& variable);

/// NumPy's, MATLAB's and Matrix Market's files are left to SciPy, which only Python can reach.
using foreign_reader = number_table (*)(const std::string& bytes, const std::string& path,
                                        const std::string& variable);
SOFTFEC_API void set_foreign_reader(foreign_reader reader);

} // namespace gr::softfec
