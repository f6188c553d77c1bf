// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/matrix/matrix_formats.h"

#include <algorithm>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

constexpr long max_size = parity_check_matrix::max_size;

/// "-1" or "-" is a zero block, and "3&17" a sum of two circulants.
void read_block(number_reader& reader, circulant place, long lifting,
                std::vector<circulant>& circulants)
{
    std::string_view word = reader.take_word("a shift");
    const size_t first = circulants.size();
    for (bool more = word != "-"; more;) {
        const size_t length = word.find('&');
        more = length != std::string_view::npos;
        const long shift = reader.to_number(word.substr(0, length), "a shift", -1, lifting - 1);
        word.remove_prefix(more ? length + 1 : 0);
        if (shift < 0)
            continue;
        if (circulants.size() > first && circulants.back().shift >= shift)
            reader.fail("the shifts of a sum must ascend");
        circulants.push_back({place.row, place.column, static_cast<uint32_t>(shift)});
        if (circulants.size() * lifting > parity_check_matrix::max_ones)
            reader.fail("a matrix may have at most ", parity_check_matrix::max_ones, " ones");
    }
}

} // namespace

parity_check_matrix read_quasi_cyclic(number_reader& reader, std::vector<uint32_t>& punctured)
{
    long columns = reader.take("the number of block columns", 1, max_size);
    long rows = reader.take("the number of block rows", 1, max_size);
    const long lifting = reader.take("the lifting", 1, max_size / std::max(rows, columns));
    if (rows > columns && static_cast<long>(reader.words_on_line()) == rows)
        std::swap(rows, columns);

    const auto expect_whole_line = [&](const char* what) {
        if (const size_t words = reader.words_on_line(); static_cast<long>(words) != columns) {
            reader.take_word(what);
            reader.fail(what, " should have ", columns, " values, but this line has ", words);
        }
    };
    std::vector<circulant> circulants;
    for (uint32_t row = 0; row < rows; ++row) {
        expect_whole_line("a row of shifts");
        for (uint32_t column = 0; column < columns; ++column)
            read_block(reader, {row, column, 0}, lifting, circulants);
    }
    if (circulants.empty())
        reader.fail("every block is zero");

    if (!reader.at_end()) {
        expect_whole_line("the puncturing line");
        for (long column = 0; column < columns; ++column)
            if (reader.take("a flag of the puncturing line", 0, 1) == 0)
                for (long i = 0; i < lifting; ++i)
                    punctured.push_back(column * lifting + i);
    }
    reader.expect_end("the puncturing line");
    return {static_cast<size_t>(rows), static_cast<size_t>(columns), static_cast<size_t>(lifting),
            std::move(circulants)};
}

void write_quasi_cyclic(const parity_check_matrix& matrix, std::vector<uint32_t>& punctured,
                        std::ostream& out)
{
    const size_t lifting = matrix.lifting();
    const size_t rows = matrix.rows() / lifting;
    const size_t columns = matrix.columns() / lifting;
    if (rows * columns > size_t{1} << 22)
        reject("with a lifting of ", lifting, ", the table would have ", rows, " by ", columns,
               " shifts; write an alist instead");
    out << columns << ' ' << rows << ' ' << lifting << "\n\n";
    auto block = matrix.circulants().begin();
    for (size_t row = 0; row < rows; ++row) {
        for (size_t column = 0; column < columns; ++column) {
            std::string word;
            for (;
                 block != matrix.circulants().end() && block->row == row && block->column == column;
                 ++block)
                word += (word.empty() ? "" : "&") + std::to_string(block->shift);
            out << (word.empty() ? "-1" : word) << (column + 1 == columns ? '\n' : ' ');
        }
    }

    std::vector<size_t> unsent(columns);
    for (const uint32_t column : punctured)
        ++unsent[column / lifting];
    const auto is_partial = [&](size_t count) { return count % lifting != 0; };
    if (punctured.empty() || std::any_of(unsent.begin(), unsent.end(), is_partial))
        return;
    out << '\n';
    for (size_t column = 0; column < columns; ++column)
        out << (unsent[column] == 0 ? 1 : 0) << (column + 1 == columns ? '\n' : ' ');
    punctured.clear();
}

} // namespace gr::softfec::ldpc
