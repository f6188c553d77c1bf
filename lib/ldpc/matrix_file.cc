// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/matrix_file.h>

#include "common/text_file.h"
#include "ldpc/matrix_formats.h"

#include <strings.h>

#include <algorithm>
#include <filesystem>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t max_file_bytes = size_t{256} << 20;

// What the formats cannot say stands in comments, which carry the version of this convention.
constexpr std::string_view note_prefix = "# softfec-";
constexpr long note_version = 1;

struct notes {
    std::vector<uint32_t> punctured;
    std::vector<uint32_t> shortened;
    bool columns_first = false;

    void read(number_reader line)
    {
        if (const long version = line.take("a version", 1, 1 << 30); version > note_version)
            line.fail("this note has version ", version, "; a newer softfec wrote it");
        const std::string_view kind = line.take_word("the kind of note");
        if (kind == "columns-first")
            columns_first = true;
        else if (kind != "punctured" && kind != "shortened")
            line.fail("a note is punctured, shortened or columns-first");
        while (!line.at_end())
            (kind == "punctured" ? punctured : shortened)
                .push_back(line.take("a column", 1, parity_check_matrix::max_size) - 1);
    }
};

notes notes_in(std::string_view text, const std::string& path)
{
    notes found;
    for (size_t number = 1; !text.empty(); ++number) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        if (line.size() > note_prefix.size() && line.substr(0, note_prefix.size()) == note_prefix &&
            std::isdigit(line[note_prefix.size()]) != 0)
            found.read({line.substr(note_prefix.size()), path, number});
    }
    return found;
}

void write_note(const char* kind, const std::vector<uint32_t>& columns, std::ostream& out)
{
    out << note_prefix << note_version << ' ' << kind;
    for (const uint32_t column : columns)
        out << ' ' << column + 1;
    out << '\n';
}

} // namespace

code parse_code(std::string bytes, const std::string& path)
{
    const std::string text = plain_text(std::move(bytes));
    notes noted = notes_in(text, path);
    number_reader reader(text, path);
    if (reader.at_end())
        reject(path, " holds no matrix");
    parity_check_matrix matrix = reader.words_on_line() == 3
                                     ? read_quasi_cyclic(reader, noted.punctured)
                                     : read_alist(reader, noted.columns_first);
    try {
        const std::string name = std::filesystem::path(path).stem();
        return code(std::move(matrix), name).modified(noted.punctured, noted.shortened, name);
    } catch (const std::invalid_argument& mistake) {
        reject(path, ": ", mistake.what());
    }
}

code read_code(const std::string& path)
{
    return parse_code(read_file(path, max_file_bytes), path);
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
    std::error_code ignored;
    const bool is_name = ::strncasecmp(name_or_path.c_str(), "wifi-", 5) == 0 &&
                         !std::filesystem::is_regular_file(name_or_path, ignored);
    return is_name ? named_code(name_or_path) : read_code(name_or_path);
}

} // namespace gr::softfec::ldpc
