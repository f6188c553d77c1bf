// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/matrix/matrix_formats.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

constexpr long max_size = parity_check_matrix::max_size;

/// Sorted, and counted from 0. Zeros in the file are padding.
void read_list(number_reader& reader, const alist_side& side, size_t index, const alist_side& other,
               std::vector<uint32_t>& list)
{
    list.clear();
    while (list.size() < side.weights[index])
        if (const long entry = reader.take("an index", 0, other.count); entry != 0)
            list.push_back(entry - 1);
    std::sort(list.begin(), list.end());
    if (const auto twice = std::adjacent_find(list.begin(), list.end()); twice != list.end())
        reader.fail(side.name, " ", index + 1, " lists ", other.name, " ", *twice + 1, " twice");
}

void write_lists(const parity_check_matrix& matrix, std::ostream& out)
{
    // Most readers expect padding. One dense row would make it take rows * columns of space.
    const size_t longest = matrix.max_row_weight();
    const size_t padded = longest * matrix.rows() <= 16 * matrix.ones() ? longest : 1;
    for (size_t row = 0; row < matrix.rows(); ++row) {
        std::vector<uint32_t> list(matrix.row(row).begin(), matrix.row(row).end());
        std::sort(list.begin(), list.end());
        const size_t length = std::max(padded, list.size());
        for (size_t i = 0; i < length; ++i)
            out << (i < list.size() ? list[i] + 1 : 0) << (i + 1 == length ? '\n' : ' ');
    }
}

} // namespace

alist_sides read_sides(number_reader& reader, bool columns_first)
{
    const long first = reader.take("the number of columns", 1, max_size);
    const long second = reader.take("the number of rows", 1, max_size);
    if (first < second && !columns_first)
        return {{"row", first}, {"column", second}, true};
    return {{"column", first}, {"row", second}, false};
}

void skip_largest_weights(number_reader& reader)
{
    reader.take("the largest weight", 0, max_size);
    reader.take("the largest weight", 0, max_size);
}

void read_weights(number_reader& reader, alist_side& first, alist_side& second)
{
    const auto read = [&](alist_side& side, const alist_side& other) {
        for (long i = 0; i < side.count; ++i)
            side.weights.push_back(reader.take("a weight", 0, other.count));
        return std::accumulate(side.weights.begin(), side.weights.end(), size_t{0});
    };
    const size_t ones = read(first, second);
    if (const size_t again = read(second, first); again != ones)
        reader.fail("the ", first.name, " weights add up to ", ones, ", but the ", second.name,
                    " weights to ", again);
    if (ones == 0 || ones > parity_check_matrix::max_ones)
        reader.fail("a matrix may have 1 to ", parity_check_matrix::max_ones, " ones, not ", ones);
}

void write_weights(const parity_check_matrix& matrix, std::ostream& out)
{
    for (size_t row = 0; row < matrix.rows(); ++row)
        out << matrix.row(row).size() << (row + 1 == matrix.rows() ? '\n' : ' ');
}

parity_check_matrix read_alist(number_reader& reader, bool columns_first)
{
    auto [first, second, rows_first] = read_sides(reader, columns_first);
    skip_largest_weights(reader);
    read_weights(reader, first, second);

    std::vector<circulant> ones;
    std::vector<uint32_t> list;
    for (uint32_t index = 0; index < first.count; ++index) {
        read_list(reader, first, index, second, list);
        for (const uint32_t entry : list)
            ones.push_back({entry, index, 0});
    }
    const parity_check_matrix by_second(second.count, first.count, 1, std::move(ones));
    for (uint32_t index = 0; index < second.count; ++index) {
        read_list(reader, second, index, first, list);
        if (!std::equal(list.begin(), list.end(), by_second.row(index).begin(),
                        by_second.row(index).end()))
            reader.fail("the list of ", second.name, " ", index + 1,
                        " disagrees with the lists of the ", first.name, "s");
    }
    while (reader.peek() == "0")
        reader.take_word("padding");
    reader.expect_end("the last list");
    return (rows_first ? by_second.transposed() : by_second).with_largest_lifting();
}

void write_alist(const parity_check_matrix& matrix, std::ostream& out)
{
    const parity_check_matrix by_column = matrix.transposed();
    out << matrix.columns() << ' ' << matrix.rows() << '\n'
        << by_column.max_row_weight() << ' ' << matrix.max_row_weight() << '\n';
    write_weights(by_column, out);
    write_weights(matrix, out);
    write_lists(by_column, out);
    write_lists(matrix, out);
}

} // namespace gr::softfec::ldpc
