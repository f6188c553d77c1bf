// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::softfec::ldpc {

/// Consecutive columns of H that hold consecutive items of a message or a transmitted word.
struct column_run {
    size_t item;
    size_t column;
    size_t length;
};

/// Most lists of columns are one or two runs, which copy far faster than single columns.
inline std::vector<column_run> runs_of(const std::vector<uint32_t>& columns)
{
    std::vector<column_run> runs;
    for (size_t item = 0; item < columns.size(); ++item) {
        if (item == 0 || columns[item] != columns[item - 1] + 1)
            runs.push_back({item, columns[item], 0});
        ++runs.back().length;
    }
    return runs;
}

} // namespace gr::softfec::ldpc
