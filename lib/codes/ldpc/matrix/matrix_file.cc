// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/matrix_file.h>

#include "base/names.h"
#include "codes/ldpc/encode/parity_solver.h"
#include "codes/ldpc/matrix/generator.h"
#include "codes/ldpc/matrix/matrix_formats.h"
#include "codes/ldpc/matrix/shift_tables.h"
#include "codes/shared/code_spec.h"
#include "io/text_file.h"

#include <cctype>
#include <locale>
#include <set>
#include <utility>

namespace gr::softfec::ldpc {

namespace {

constexpr const char* known_formats =
    "an alist, a quasi-cyclic file, a matrix over GF(q), a table of 0 and 1, a table of shifts "
    "with its lifting, .npy, .npz, .mat, Matrix Market or .pchk";

/// Runs the step, and puts the path before what it rejects.
template <class Step>
auto in_file(const std::string& path, const Step& step)
{
    try {
        return step();
    } catch (const std::invalid_argument& mistake) {
        reject(path, ": ", mistake.what());
    }
}

void require_header(const std::string& text, const std::string& path)
{
    const number_reader reader(text, path);
    if (reader.at_end())
        reject(path, " holds no matrix");
    if (looks_like_shifts(text))
        reject(path, " looks like a table of shifts; give its lifting, as --lifting Z or ",
               "FILE:lifting=Z");
    try {
        number_reader(reader).take("the number of columns", 1, parity_check_matrix::max_size);
    } catch (const std::invalid_argument& mistake) {
        reject(mistake.what(), "; a matrix file is ", known_formats);
    }
}

/// What a file says besides its matrix.
struct file_facts {
    matrix_notes noted;
    std::string variable;
};

parity_check_matrix read_matrix(const std::string& content, const std::string& path,
                                const options& given, file_facts& facts)
{
    const size_t lifting = given.integer("lifting", 0, 1, parity_check_matrix::max_size);
    const bool is_packed = is_packed_table(content);
    if (given.has("variable") && !is_packed)
        reject(path, " has no variables to choose from");
    matrix_notes& noted = facts.noted;
    if (!is_packed)
        noted = notes_in(content, path);
    if (const auto listed = is_packed || lifting == 0
                                ? std::nullopt
                                : read_listed_blocks(bare_numbers(content), path, lifting))
        return parity_check_matrix::from_shifts(*listed, lifting);
    if (const auto table = is_packed ? read_packed_table(content, path, given.text("variable", ""))
                                     : read_text_table(content, path, lifting != 0)) {
        facts.variable = table->variable;
        return in_file(path, [&] { return matrix_of(*table, lifting); });
    }
    require_header(content, path);
    number_reader reader(content, path);
    if (nonbinary_layout_of(reader) != nonbinary_layout::none)
        reject(path,
               " holds a matrix over GF(q); it needs nonbinary_code and the non-binary blocks");
    if (reader.words_on_line() == 3)
        return read_quasi_cyclic(reader, noted.punctured);
    const bool has_usual_header = reader.words_on_line() == 2;
    try {
        return read_alist(reader, noted.columns_first);
    } catch (const std::invalid_argument& mistake) {
        if (has_usual_header)
            throw;
        reject(mistake.what(), "; a matrix file is ", known_formats);
    }
}

/// As in G, hamming_G, G74, Gmat or ldpc_gen_matrix.
bool is_named_as_generator(const std::string& name)
{
    static const std::set<std::string> marks{"g",   "gmat",   "gmatrix",   "gsys",
                                             "gen", "genmat", "genmatrix", "generator"};
    std::string word;
    for (const char letter : in_lower_case(name) + " ") {
        // Digits may follow the mark, but 5G is none.
        if (std::isalpha(static_cast<unsigned char>(letter)) != 0)
            word += letter;
        else if (marks.count(word) != 0)
            return true;
        else
            word = std::isdigit(static_cast<unsigned char>(letter)) != 0 ? "0" : "";
    }
    return false;
}

bool holds_generator(const parity_check_matrix& matrix, const std::string& path,
                     const std::string& variable, const options& given)
{
    const std::string name = in_lower_case(code_name_for(path));
    const bool is_gr_fecs = (name.find("gen") != name.npos || name.find("g_matrix") != name.npos) &&
                            starts_with_identity(matrix);
    if (is_gr_fecs && given.has("message_columns") && !given.has("matrix"))
        return true;
    return is_generator(path,
                        is_gr_fecs || is_named_as_generator(variable.empty() ? name : variable) ||
                            has_shape_of_generator(matrix),
                        given);
}

code with_noted_message(const code& whole, const matrix_notes& noted, const options& given)
{
    if (given.has("message_columns"))
        return with_chosen_message_columns(whole, given);
    if (noted.as_gr_fec)
        return with_chosen_message_columns(whole, "message_columns=gr-fec");
    return noted.message.empty() ? whole : whole.with_message_in(noted.message);
}

} // namespace

bool is_over_field(const std::string& content, const std::string& path)
{
    const number_reader reader(content, path);
    if (is_packed_table(content) || reader.words_on_line() != 3)
        return false;
    try {
        number_reader(reader).take("", 2, INT32_MAX);
    } catch (const std::invalid_argument&) {
        return false;
    }
    return nonbinary_layout_of(reader) != nonbinary_layout::none;
}

code_family::definition parse_content(const std::string& content, const std::string& path,
                                      const options& given)
{
    file_facts facts;
    parity_check_matrix matrix = read_matrix(content, path, given, facts);
    const matrix_notes& noted = facts.noted;
    // Notes on the message belong to a parity-check matrix.
    const bool generates = ((noted.message.empty() && !noted.as_gr_fec) || given.has("matrix")) &&
                           holds_generator(matrix, path, facts.variable, given);
    const std::string name = code_name_for(path);
    if (generates)
        return in_file(path, [&] {
            return definition_of_generator(matrix, name, given, noted.punctured, noted.shortened);
        });
    const code checked = in_file(path, [&] {
        return with_noted_message(code(std::move(matrix), name), noted, given)
            .modified(noted.punctured, noted.shortened, name);
    });
    return definition_of(checked, given);
}

code parse_code(std::string bytes, const std::string& path)
{
    return std::any_cast<code>(
        parse_content(matrix_content(std::move(bytes)), path, {})->own_class);
}

code read_code(const std::string& path)
{
    return parse_code(read_file(path, max_matrix_file_bytes), path);
}

std::string to_text(const code& code, matrix_format format)
{
    std::ostringstream out;
    out.imbue(std::locale::classic());
    std::vector<uint32_t> punctured = code.punctured_columns();
    if (format == matrix_format::alist) {
        write_alist(code.matrix(), out);
        if (code.matrix().rows() > code.matrix().columns())
            write_note("columns-first", {}, out);
    } else {
        write_quasi_cyclic(code.matrix(), punctured, out);
    }
    // After the matrix, where readers that know no comments have already stopped.
    if (code.has_own_message_columns() && has_message_as_gr_fec(code))
        write_note("message-columns-of-gr-fec", {}, out);
    else if (code.has_own_message_columns())
        write_note("message", code.solver().message_columns(), out);
    if (!punctured.empty())
        write_note("punctured", punctured, out);
    if (!code.shortened_columns().empty())
        write_note("shortened", code.shortened_columns(), out);
    return out.str();
}

code find_code(const std::string& name_or_path)
{
    if (is_code_name(name_or_path, "wifi-"))
        return named_code(name_or_path);
    reject_near_miss(name_or_path, code_names());
    return read_code(name_or_path);
}

} // namespace gr::softfec::ldpc
