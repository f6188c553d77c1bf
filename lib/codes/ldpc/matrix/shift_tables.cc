// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/matrix/shift_tables.h"

#include "base/reject.h"
#include "io/number_reader.h"

#include <algorithm>
#include <array>
#include <cctype>

namespace gr::softfec::ldpc {
namespace {

struct base_graph {
    size_t rows;
    size_t columns;
    size_t blocks; ///< that are not zero
};

constexpr std::array<base_graph, 2> graphs{{{46, 68, 316}, {42, 52, 197}}};
constexpr size_t core_rows = 4;
constexpr size_t sets = 8;
constexpr size_t largest_lifting = 384;

/// Table 5.3.2-1: the liftings of set i are 2 i + 1 times a power of two.
size_t set_of(size_t lifting)
{
    const size_t set = lifting < 2 ? sets : (lifting >> __builtin_ctzll(lifting)) / 2;
    if (set >= sets || lifting > largest_lifting)
        reject("3GPP's tables have no shifts for the lifting ", lifting,
               "; theirs are 2, 3, 5, 7, ", "9, 11, 13 and 15 times a power of two, up to ",
               largest_lifting);
    return set;
}

} // namespace

bool has_shape_of_base_graph(const shift_table& shifts)
{
    return std::any_of(graphs.begin(), graphs.end(), [&](const base_graph& graph) {
        return shifts.size() >= core_rows && shifts.size() <= graph.rows &&
               shifts.front().size() == shifts.size() + graph.columns - graph.rows;
    });
}

std::optional<shift_table> from_listed_blocks(const shift_table& lines, size_t lifting)
{
    const auto* graph = std::find_if(graphs.begin(), graphs.end(), [&](const base_graph& one) {
        return one.blocks == lines.size();
    });
    const auto is_block = [](const std::vector<int>& line) {
        return (line.size() == sets + 1 || line.size() == sets + 2) &&
               *std::min_element(line.begin(), line.end()) >= 0;
    };
    if (graph == graphs.end() || !std::all_of(lines.begin(), lines.end(), is_block))
        return std::nullopt;
    shift_table shifts(graph->rows, std::vector<int>(graph->columns, -1));
    size_t row = 0;
    for (const std::vector<int>& line : lines) {
        const int* values = &line[line.size() - sets];
        row = line.size() == sets + 2 ? line.front() : row;
        const size_t column = values[-1];
        if (row >= graph->rows || column >= graph->columns || shifts[row][column] >= 0)
            reject("row ", row, ", column ", column,
                   " is listed twice, or is outside a base graph of ", graph->rows, " by ",
                   graph->columns, "; both count from 0");
        shifts[row][column] = values[set_of(lifting)];
    }
    return shifts;
}

std::optional<shift_table> read_listed_blocks(std::string_view text, const std::string& path,
                                              size_t lifting)
{
    shift_table lines;
    for (number_reader reader(text, path); !reader.at_end();) {
        const size_t count = reader.words_on_line();
        // The heading has words, and may have a line with the numbers of the sets.
        const bool is_heading = lines.empty() && count != sets + 2;
        std::vector<int> line;
        for (size_t i = 0; i < count; ++i)
            if (const std::string_view word = reader.take_word("");
                !is_heading && std::isdigit(static_cast<unsigned char>(word.front())) != 0)
                line.push_back(static_cast<int>(reader.to_number(word, "a shift", 0, INT32_MAX)));
        if (lines.empty() && line.size() != sets + 2)
            continue;
        if (line.size() != count || lines.size() == graphs.front().blocks)
            return std::nullopt;
        lines.push_back(line);
    }
    return from_listed_blocks(lines, lifting);
}

} // namespace gr::softfec::ldpc
