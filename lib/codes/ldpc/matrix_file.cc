// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/matrix_file.h>

#include "codes/ldpc/matrix_formats.h"
#include "codes/shared/code_spec.h"
#include "io/text_file.h"

#include <locale>
#include <utility>

namespace gr::softfec::ldpc {

code parse_code(std::string bytes, const std::string& path)
{
    const std::string text = plain_text(std::move(bytes));
    matrix_notes noted = notes_in(text, path);
    number_reader reader(text, path);
    if (reader.at_end())
        reject(path, " holds no matrix");
    if (nonbinary_layout_of(reader) != nonbinary_layout::none)
        reject(path,
               " holds a matrix over GF(q); it needs nonbinary_code and the non-binary blocks");
    parity_check_matrix matrix = reader.words_on_line() == 3
                                     ? read_quasi_cyclic(reader, noted.punctured)
                                     : read_alist(reader, noted.columns_first);
    try {
        const std::string name = code_name_for(path);
        return code(std::move(matrix), name).modified(noted.punctured, noted.shortened, name);
    } catch (const std::invalid_argument& mistake) {
        reject(path, ": ", mistake.what());
    }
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
