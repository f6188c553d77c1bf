// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// 3GPP TS 38.212, 5.3.2, gives one table of shifts for each of eight sets of liftings. The shift
// of a block is the table's value modulo the lifting.

namespace gr::softfec::ldpc {

using shift_table = std::vector<std::vector<int>>;

/// Whether it has the size of a base graph of 5G, or of its first rows.
bool has_shape_of_base_graph(const shift_table& shifts);

/// From a list as the standard prints it: each line has a block's row, which may be left out after
/// the first of that row, its column, and a value for each set. Empty for any other table.
std::optional<shift_table> from_listed_blocks(const shift_table& lines, size_t lifting);

/// The same from text.
std::optional<shift_table> read_listed_blocks(std::string_view text, const std::string& path,
                                              size_t lifting);

} // namespace gr::softfec::ldpc
