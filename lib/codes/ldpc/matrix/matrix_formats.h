// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/number_reader.h"

#include "io/number_table.h"

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/ldpc/code.h>

#include <ostream>

namespace gr::softfec::ldpc {

/// Whether the content is for the reader of matrices over GF(q).
bool is_over_field(const std::string& content, const std::string& path);

/// With the options of the family "ldpc".
std::shared_ptr<const code_definition> parse_content(const std::string& content,
                                                     const std::string& path, const options& given);

/// From a table of 0 and 1, or with a lifting above 0, of shifts.
parity_check_matrix matrix_of(const number_table& table, size_t lifting);

/// By the option message_columns.
SOFTFEC_API code with_chosen_message_columns(const code& whole, const options& given);
bool has_message_as_gr_fec(const code& code);

/// What the comments of a file add to its matrix.
struct matrix_notes {
    std::vector<uint32_t> punctured;
    std::vector<uint32_t> shortened;
    std::vector<uint32_t> message;
    bool columns_first = false;
    bool as_gr_fec = false; ///< for the message columns
};

matrix_notes notes_in(std::string_view text, const std::string& path);
void write_note(const char* kind, const std::vector<uint32_t>& columns, std::ostream& out);

/// Matrices over GF(q) start with three numbers, as quasi-cyclic ones do.
enum class nonbinary_layout { none, full, rows_only };
nonbinary_layout nonbinary_layout_of(number_reader reader);

/// The columns of an alist, or its rows.
struct alist_side {
    const char* name;
    long count = 0;
    std::vector<uint32_t> weights{};
};

/// The start of an alist, in the file's order.
struct alist_sides {
    alist_side first;
    alist_side second;
    bool rows_first;
};

/// Unless `columns_first`, the longer side is taken for the columns.
alist_sides read_sides(number_reader& reader, bool columns_first);
void skip_largest_weights(number_reader& reader);
void read_weights(number_reader& reader, alist_side& first, alist_side& second);
void write_weights(const parity_check_matrix& matrix, std::ostream& out);

parity_check_matrix read_alist(number_reader& reader, bool columns_first);
void write_alist(const parity_check_matrix& matrix, std::ostream& out);

/// The optional last line has a 0 for each block column that is not sent.
parity_check_matrix read_quasi_cyclic(number_reader& reader, std::vector<uint32_t>& punctured);

/// Writes that line if it can say what is punctured, and then clears the list.
void write_quasi_cyclic(const parity_check_matrix& matrix, std::vector<uint32_t>& punctured,
                        std::ostream& out);

} // namespace gr::softfec::ldpc
