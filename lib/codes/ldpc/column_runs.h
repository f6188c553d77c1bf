// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::softfec::ldpc {

/// Copies between the columns of H and the items of a message or a transmitted word. Most lists of
/// columns are one or two runs, which copy far faster than single columns.
class column_runs
{
public:
    explicit column_runs(const std::vector<uint32_t>& columns)
    {
        for (size_t item = 0; item < columns.size(); ++item) {
            if (item == 0 || columns[item] != columns[item - 1] + 1)
                d_runs.push_back({item, columns[item], 0});
            ++d_runs.back().length;
        }
    }

    template <class In, class Out, class Convert>
    void gather(const In* by_column, Out* items, Convert convert) const
    {
        for (const run& r : d_runs)
            std::transform(by_column + r.column, by_column + r.column + r.length, items + r.item,
                           convert);
    }

    template <class In, class Out, class Convert>
    void scatter(const In* items, Out* by_column, Convert convert) const
    {
        for (const run& r : d_runs)
            std::transform(items + r.item, items + r.item + r.length, by_column + r.column,
                           convert);
    }

private:
    struct run {
        size_t item;
        size_t column;
        size_t length;
    };

    std::vector<run> d_runs;
};

} // namespace gr::softfec::ldpc
