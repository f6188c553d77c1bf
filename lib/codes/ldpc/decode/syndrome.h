// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

namespace gr::softfec::ldpc {

/// Whether a row holds an odd number of negative values.
template <class Value>
bool check_fails(parity_check_matrix::row_view columns, const Value* values)
{
    bool odd = false;
    for (const uint32_t column : columns)
        odd ^= values[column] < 0;
    return odd;
}

template <class Value>
bool checks_hold(const parity_check_matrix& matrix, const Value* values)
{
    for (size_t row = 0; row < matrix.rows(); ++row)
        if (check_fails(matrix.row(row), values))
            return false;
    return true;
}

} // namespace gr::softfec::ldpc
