// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/matrix/matrix_formats.h"

#include <algorithm>
#include <array>

namespace gr::softfec::ldpc {
namespace {

/// Whether the next weights, of the columns and then of the rows, count the same entries.
bool weights_agree(number_reader reader, size_t skipped, long columns, long rows)
{
    long balance = 0;
    try {
        for (size_t i = 0; i < skipped; ++i)
            reader.take_word("");
        for (long i = 0; i < columns + rows; ++i)
            balance += (i < columns ? 1 : -1) * reader.take("", 0, std::max(columns, rows));
    } catch (const std::invalid_argument&) {
        return false;
    }
    return balance == 0;
}

} // namespace

nonbinary_layout nonbinary_layout_of(number_reader reader)
{
    if (reader.words_on_line() != 3)
        return nonbinary_layout::none;
    const long columns = reader.take("the number of columns", 1, parity_check_matrix::max_size);
    const long rows = reader.take("the number of rows", 1, parity_check_matrix::max_size);
    reader.take_word("");

    std::array<long, 3> lengths{};
    number_reader ahead = reader;
    for (size_t line = 0; line < lengths.size(); ++line) {
        lengths[line] = static_cast<long>(ahead.words_on_line());
        for (long i = 0; i < lengths[line]; ++i) {
            const std::string_view word = ahead.take_word("");
            if (line < 2 && (word[0] == '-' || word.find('&') != std::string_view::npos))
                return nonbinary_layout::none; // a shift, not a weight
        }
    }
    // The lines of a quasi-cyclic table are all alike.
    const auto like_first = [&](long length) { return length == lengths[0] || length == 0; };
    if ((lengths[0] == columns || lengths[0] == rows) &&
        std::all_of(lengths.begin(), lengths.end(), like_first))
        return nonbinary_layout::none;
    if (lengths[0] == columns && lengths[1] == rows && columns != rows)
        return nonbinary_layout::rows_only;
    if ((lengths[0] == 2 && lengths[1] == columns) || weights_agree(reader, 2, columns, rows))
        return nonbinary_layout::full;
    return weights_agree(reader, 0, columns, rows) ? nonbinary_layout::rows_only
                                                   : nonbinary_layout::none;
}

} // namespace gr::softfec::ldpc
