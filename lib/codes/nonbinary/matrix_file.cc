// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/nonbinary/matrix_file.h>

#include "base/names.h"
#include "base/remark.h"
#include "codes/ldpc/matrix/matrix_formats.h"
#include "codes/nonbinary/galois_field.h"
#include "codes/nonbinary/matrix_text.h"
#include "codes/shared/code_spec.h"
#include "io/text_file.h"

#include <algorithm>
#include <locale>
#include <numeric>
#include <utility>

namespace gr::softfec::nonbinary {
namespace {

using ldpc::alist_side;
using ldpc::nonbinary_layout;

/// How the entries of a file are written.
struct notation {
    const galois_field& field;
    bool as_elements;

    uint32_t take_exponent(number_reader& reader) const
    {
        const std::string what = (as_elements ? "an element of GF(" : "an exponent in GF(") +
                                 std::to_string(field.size()) + ")";
        return as_elements ? field.exponent_of(reader.take(what.c_str(), 1, field.period()))
                           : reader.take(what.c_str(), 0, field.period() - 1);
    }
};

const galois_field& read_field(number_reader& reader)
{
    const long size = reader.take("the field size", 0, 1L << 40);
    try {
        return galois_field::of_size(size);
    } catch (const std::invalid_argument& mistake) {
        reader.fail(mistake.what());
    }
}

/// Sorted, with `index` for the row. Pairs that start with 0 are padding.
std::vector<entry> read_list(number_reader& reader, const notation& written, const alist_side& side,
                             uint32_t index, const alist_side& other)
{
    std::vector<entry> list;
    while (list.size() < side.weights[index]) {
        if (const uint32_t place = reader.take("an index", 0, other.count); place == 0)
            reader.take("padding", -1, 0);
        else
            list.push_back({index, place - 1, written.take_exponent(reader)});
    }
    std::sort(list.begin(), list.end(),
              [](const entry& a, const entry& b) { return a.column < b.column; });
    const auto twice =
        std::adjacent_find(list.begin(), list.end(),
                           [](const entry& a, const entry& b) { return a.column == b.column; });
    if (twice != list.end())
        reader.fail(side.name, " ", index + 1, " lists ", other.name, " ", twice->column + 1,
                    " twice");
    return list;
}

/// The matrix whose rows are the lists of `side`.
parity_check_matrix read_lists(number_reader& reader, const notation& written,
                               const alist_side& side, const alist_side& other)
{
    std::vector<entry> entries;
    for (uint32_t index = 0; index < side.count; ++index)
        for (const entry& one : read_list(reader, written, side, index, other))
            entries.push_back(one);
    return {written.field.size(), static_cast<size_t>(side.count), static_cast<size_t>(other.count),
            std::move(entries)};
}

void expect_same_lists(number_reader& reader, const notation& written, const alist_side& side,
                       const alist_side& other, const parity_check_matrix& known)
{
    const auto same = [](const entry& a, const entry& b) {
        return a.column == b.column && a.exponent == b.exponent;
    };
    for (uint32_t index = 0; index < side.count; ++index) {
        const std::vector<entry> list = read_list(reader, written, side, index, other);
        const entry* first = known.entries().data();
        if (!std::equal(list.begin(), list.end(), first + known.row_start(index),
                        first + known.row_start(index + 1), same))
            reader.fail("the list of ", side.name, " ", index + 1,
                        " disagrees with the lists of the ", other.name, "s");
    }
}

parity_check_matrix read_matrix(number_reader reader, nonbinary_layout layout, bool columns_first,
                                bool as_elements)
{
    auto [first, second, rows_first] = ldpc::read_sides(reader, columns_first);
    const notation written{read_field(reader), as_elements};
    const bool full = layout == nonbinary_layout::full;
    if (full)
        ldpc::skip_largest_weights(reader);
    ldpc::read_weights(reader, first, second);

    const parity_check_matrix by_second =
        full ? read_lists(reader, written, first, second).transposed()
             : read_lists(reader, written, second, first);
    if (full)
        expect_same_lists(reader, written, second, first, by_second);
    while (reader.peek() == "0" || reader.peek() == "-1")
        reader.take_word("padding");
    reader.expect_end("the last list");

    const parity_check_matrix by_first = by_second.transposed();
    for (size_t index = 0; index < by_first.rows(); ++index)
        if (const size_t weight = by_first.pattern().row(index).size();
            weight != first.weights[index])
            reader.fail(first.name, " ", index + 1, " has the weight ", first.weights[index],
                        ", but stands in ", weight, " lists");
    return rows_first ? by_first : by_second;
}

/// Only an exponent can be 0, and only an element q - 1.
parity_check_matrix read_either_notation(const number_reader& reader, nonbinary_layout layout,
                                         bool columns_first, const std::string& path)
{
    std::optional<parity_check_matrix> matrix;
    try {
        matrix = read_matrix(reader, layout, columns_first, false);
    } catch (const std::invalid_argument& as_exponents) {
        try {
            return read_matrix(reader, layout, columns_first, true);
        } catch (const std::invalid_argument&) {
            reject(as_exponents.what());
        }
    }
    if (std::none_of(matrix->entries().begin(), matrix->entries().end(),
                     [](const entry& one) { return one.exponent == 0; }))
        remark(path, ": its entries could be exponents or elements, and are read as exponents; say "
                     "which with the option entries=exponents or entries=elements");
    return *matrix;
}

void write_lists(const parity_check_matrix& matrix, std::ostream& out)
{
    for (size_t row = 0; row < matrix.rows(); ++row) {
        for (size_t i = matrix.row_start(row); i < matrix.row_start(row + 1); ++i)
            out << (i == matrix.row_start(row) ? "" : "   ") << matrix.entries()[i].column + 1
                << ' ' << matrix.entries()[i].exponent;
        out << '\n';
    }
}

} // namespace

code parse_code(std::string bytes, const std::string& path)
{
    return parse_text(plain_text(std::move(bytes)), path, {});
}

code parse_text(const std::string& text, const std::string& path, const options& given)
{
    const ldpc::matrix_notes notes = ldpc::notes_in(text, path);
    const number_reader reader(text, path);
    const nonbinary_layout layout = ldpc::nonbinary_layout_of(reader);
    if (layout == nonbinary_layout::none)
        reject(path, " holds no matrix over GF(q): one starts with a line of columns, rows and q, "
                     "and then gives the weights of its columns and rows");
    if (!notes.punctured.empty() || !notes.shortened.empty())
        reject(path, ": a non-binary code cannot be punctured or shortened");
    const parity_check_matrix matrix =
        given.has("entries") ? read_matrix(reader, layout, notes.columns_first,
                                           find_name("kind of entries", given.text("entries", ""),
                                                     {"exponents", "elements"}) == 1)
                             : read_either_notation(reader, layout, notes.columns_first, path);
    try {
        return code(matrix, code_name_for(path));
    } catch (const std::invalid_argument& mistake) {
        reject(path, ": ", mistake.what());
    }
}

std::string to_text(const code& code, matrix_format format)
{
    const parity_check_matrix& by_row = code.matrix();
    const parity_check_matrix by_column = by_row.transposed();
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out << by_row.columns() << ' ' << by_row.rows() << ' ' << by_row.field_size() << '\n';
    if (format == matrix_format::full)
        out << by_column.pattern().max_row_weight() << ' ' << by_row.pattern().max_row_weight()
            << '\n';
    ldpc::write_weights(by_column.pattern(), out);
    ldpc::write_weights(by_row.pattern(), out);
    if (format == matrix_format::full)
        write_lists(by_column, out);
    write_lists(by_row, out);
    if (by_row.rows() > by_row.columns())
        ldpc::write_note("columns-first", {}, out);
    return out.str();
}

code find_code(const std::string& name_or_path)
{
    if (is_code_name(name_or_path, "gf"))
        return named_code(name_or_path);
    reject_near_miss(name_or_path, code_names());
    return parse_code(read_file(name_or_path, max_matrix_file_bytes), name_or_path);
}

} // namespace gr::softfec::nonbinary
