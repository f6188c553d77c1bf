// SPDX-License-Identifier: GPL-3.0-or-later
// What the formats cannot say stands in comments, which carry the version of this convention.

#include "codes/ldpc/matrix/matrix_formats.h"

#include <algorithm>
#include <cctype>

namespace gr::softfec::ldpc {
namespace {

constexpr std::string_view note_prefix = "# softfec-";
constexpr std::string_view gr_fec_note = "message-columns-of-gr-fec";

/// Each kind of note has the version that brought it.
long version_of(std::string_view kind)
{
    return kind == "message" ? 3 : kind == gr_fec_note ? 2 : 1;
}

void read_note(number_reader line, matrix_notes& notes)
{
    if (const long version = line.take("a version", 1, 1 << 30); version > version_of(line.peek()))
        line.fail("this note has version ", version, "; a newer softfec wrote it");
    const std::string_view kind = line.take_word("the kind of note");
    if (kind == "columns-first") {
        notes.columns_first = true;
        line.expect_end("columns-first");
    } else if (kind == gr_fec_note) {
        notes.as_gr_fec = true;
        line.expect_end("its kind");
    } else if (kind != "punctured" && kind != "shortened" && kind != "message") {
        line.fail("a note is punctured, shortened, message or columns-first");
    }
    while (!line.at_end())
        (kind == "punctured"   ? notes.punctured
         : kind == "shortened" ? notes.shortened
                               : notes.message)
            .push_back(line.take("a column", 1, parity_check_matrix::max_size) - 1);
}

} // namespace

matrix_notes notes_in(std::string_view text, const std::string& path)
{
    matrix_notes found;
    for (size_t number = 1; !text.empty(); ++number) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        if (line.size() > note_prefix.size() && line.substr(0, note_prefix.size()) == note_prefix &&
            std::isdigit(line[note_prefix.size()]) != 0)
            read_note({line.substr(note_prefix.size()), path, number}, found);
    }
    return found;
}

void write_note(const char* kind, const std::vector<uint32_t>& columns, std::ostream& out)
{
    out << note_prefix << version_of(kind) << ' ' << kind;
    for (const uint32_t column : columns)
        out << ' ' << column + 1;
    out << '\n';
}

} // namespace gr::softfec::ldpc
