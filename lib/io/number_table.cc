// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/number_table.h"

#include "io/number_reader.h"
#include "io/text_file.h"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <utility>

namespace gr::softfec {
namespace {

using namespace std::string_view_literals;

foreign_reader current_foreign_reader = nullptr;

constexpr auto pchk_mark = "\x80\x50\0\0"sv;

bool starts_with(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

/// Where the first line starts that has a number for a word. Excel's "sep=;", a title and the names
/// of columns come before it.
size_t heading_length(std::string_view text)
{
    for (number_reader reader(text, ""); !reader.at_end();) {
        std::string_view word = reader.take_word("");
        const size_t place = word.data() - text.data();
        word.remove_prefix(std::min(word.find_first_not_of('"'), word.size()));
        if (word.find_first_of("0123456789[+-.") == 0)
            return text.rfind('\n', place) + 1;
    }
    return 0;
}

/// An empty cell would move the rest of its row to the left, unless all rows have it.
void reject_empty_cells(std::string_view bare, const std::string& path)
{
    std::optional<std::vector<size_t>> usual;
    for (size_t number = 1; !bare.empty(); ++number) {
        const std::string_view line = bare.substr(0, bare.find('\n'));
        bare.remove_prefix(std::min(line.size() + 1, bare.size()));
        // Tabs may only align the columns.
        std::vector<size_t> cells;
        size_t cell = 0;
        for (const char letter : line.substr(0, line.find_first_of("#%/")))
            if (letter == ',' || letter == ';')
                ++cell;
            else if (letter > ' ' && (cells.empty() || cells.back() != cell))
                cells.push_back(cell);
        if (cells.empty())
            continue;
        if (usual && cells != *usual && cells.size() == usual->size())
            reject(path, ", line ", number, ": if empty cells stand for zeros, fill those with 0, ",
                   "or with -1 in a table of shifts");
        usual = std::move(cells);
    }
}

bool is_bit(std::string_view word)
{
    double value = -1;
    const char* end = word.data() + word.size();
    return std::from_chars(word.data(), end, value).ptr == end && (value == 0 || value == 1);
}

/// These would pass for comments, and hide a row.
void reject_spreadsheet_errors(std::string_view text, const std::string& path)
{
    for (const char* mark : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"})
        if (const size_t place = text.find(mark); place != text.npos)
            reject(path, ", line ", 1 + std::count(text.data(), text.data() + place, '\n'),
                   ": a cell holds ", mark);
}

/// A row may also be one word, such as 1101100.
bool is_run_of_bits(const number_reader& reader)
{
    const std::string_view word = reader.peek();
    return word.size() > 1 && word.find_first_not_of("01") == word.npos &&
           reader.words_on_line() == 1;
}

bool starts_with_bits(number_reader reader)
{
    // No other format has only these in its first line, except for a code of one column.
    if (is_run_of_bits(reader)) {
        const size_t length = reader.take_word("").size();
        return length > 2 && (reader.at_end() || reader.peek().size() == length);
    }
    const size_t count = reader.words_on_line();
    for (size_t i = 0; i < count; ++i)
        if (!is_bit(reader.take_word("")))
            return false;
    return count > 3 || (count == 3 && (reader.at_end() || reader.words_on_line() == count));
}

void add_entry(number_table& table, size_t row, size_t column, long value, const std::string& path)
{
    if (value == 0)
        return;
    if (table.entries.size() == number_table::max_entries)
        reject(path, ": a matrix may have at most ", number_table::max_entries, " ones");
    table.entries.push_back(
        {static_cast<uint32_t>(row), static_cast<uint32_t>(column), static_cast<int32_t>(value)});
}

/// Numbers of four bytes: the size, then -(row + 1) before the row's columns from 1, and a last 0.
number_table read_pchk(std::string_view bytes, const std::string& path)
{
    bytes.remove_prefix(pchk_mark.size());
    const auto take = [&](const char* what, long low, long high) {
        int32_t value = 0;
        if (bytes.size() < sizeof value)
            reject(path, ": the file ends where ", what, " should follow");
        std::memcpy(&value, bytes.data(), sizeof value);
        bytes.remove_prefix(sizeof value);
        if (value < low || value > high)
            reject(path, ": ", what, " must be from ", low, " to ", high, ", not ", value);
        return long{value};
    };
    const long rows = take("the number of rows", 1, number_table::max_side);
    const long columns = take("the number of columns", 1, number_table::max_side);
    number_table table{static_cast<size_t>(rows), static_cast<size_t>(columns), {}};
    long row = take("the first row", -rows, -1);
    while (const long index = take("an index", -rows, columns)) {
        if (index < 0)
            row = index;
        else
            add_entry(table, -row - 1, index - 1, 1, path);
    }
    return table;
}

} // namespace

std::string bare_numbers(std::string_view text)
{
    const size_t heading = heading_length(text);
    std::string bare(std::count(text.begin(), text.begin() + heading, '\n'), '\n');
    text.remove_prefix(heading);
    bare += text;
    const bool is_literal = text.find('[') < text.find_first_of("0123456789");
    // Beside semicolons, a comma is the decimal mark.
    const bool has_decimal_commas =
        !is_literal && text.find(';') < text.find('\n', text.find_first_of("01"));
    for (char& letter : bare) {
        if (is_literal && (letter == ';' || letter == ']'))
            letter = '\n';
        else if (letter == '"' || letter == '[' || (is_literal && letter == ','))
            letter = ' ';
        else if (letter == ',' && has_decimal_commas)
            letter = '.';
    }
    return bare;
}

std::optional<number_table> read_text_table(std::string_view text, const std::string& path,
                                            bool any_values)
{
    if (!any_values && !starts_with_bits({bare_numbers(text.substr(0, size_t{1} << 26)), path}))
        return std::nullopt;
    reject_spreadsheet_errors(text, path);
    const std::string bare = bare_numbers(text);
    number_table table;
    for (number_reader reader(bare, path); !reader.at_end(); ++table.rows) {
        const std::string_view run =
            !any_values && is_run_of_bits(reader) ? reader.take_word("") : "";
        const size_t count = run.empty() ? reader.words_on_line() : run.size();
        if (std::max(count, table.rows + 1) > number_table::max_side)
            reader.fail("a matrix may have at most ", number_table::max_side, " rows or columns");
        for (size_t column = 0; column < count; ++column) {
            const std::string_view word =
                run.empty() ? reader.take_word("") : run.substr(column, 1);
            add_entry(table, table.rows, column,
                      !any_values   ? reader.to_number(word, "an entry of a binary matrix", 0, 1)
                      : word == "-" ? -1
                                    : reader.to_number(word, "a shift", -1, INT32_MAX),
                      path);
        }
        if (table.rows != 0 && count != table.columns)
            reader.fail("this row has ", count, " values, but the first has ", table.columns);
        table.columns = count;
    }
    reject_empty_cells(bare, path);
    if (!any_values && table.rows > 1 && table.entries.size() == table.rows * table.columns)
        reject(path, " has no zeros; if empty cells stand for them, fill those with 0");
    return table;
}

bool looks_like_shifts(std::string_view text)
{
    number_reader reader(text, "");
    const size_t count = reader.words_on_line();
    bool has_zero_block = false;
    for (size_t row = 0; row < 2 && !reader.at_end(); ++row) {
        if (reader.words_on_line() != count)
            return false;
        for (size_t i = 0; i < count; ++i)
            has_zero_block = reader.take_word("")[0] == '-' || has_zero_block;
    }
    return count > 3 && has_zero_block;
}

bool is_packed_table(std::string_view bytes)
{
    // Level 4 of MATLAB has no mark. It starts with five small numbers, of which the first is a
    // type.
    const bool is_old_matlab = bytes.size() > 20 && static_cast<uint8_t>(bytes[0]) <= 52 &&
                               bytes.substr(1, 3) == "\0\0\0"sv &&
                               bytes.substr(12, 4) == "\0\0\0\0"sv;
    return is_old_matlab || starts_with(bytes, pchk_mark) || starts_with(bytes, "\x93NUMPY") ||
           starts_with(bytes, "PK\x03\x04") || starts_with(bytes, "MATLAB ") ||
           starts_with(bytes, "%%MatrixMarket");
}

std::string matrix_content(std::string bytes)
{
    return is_packed_table(bytes) ? std::move(bytes) : plain_text(std::move(bytes));
}

number_table read_packed_table(const std::string& bytes, const std::string& path,
                               const std::string& variable)
{
    if (starts_with(bytes, pchk_mark))
        return read_pchk(bytes, path);
    if (!current_foreign_reader)
        reject(path, " can be read only from Python; `softfec code convert` makes an alist of it");
    return current_foreign_reader(bytes, path, variable);
}

void set_foreign_reader(foreign_reader reader)
{
    current_foreign_reader = reader;
}

} // namespace gr::softfec
