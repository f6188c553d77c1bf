// SPDX-License-Identifier: GPL-3.0-or-later
// What it takes to receive from gr-fec's LDPC encoders.

#include "base/arithmetic.h"
#include "base/names.h"
#include "codes/ldpc/encode/parity_solver.h"
#include "codes/ldpc/matrix/matrix_formats.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t max_entries = size_t{1} << 27;

/// gr-fec eliminates row by row, and swaps the first column that can be a row's pivot to the front.
/// The columns that remain carry the message, in the order that the swaps leave.
std::vector<uint32_t> message_columns_of_gr_fec(const parity_check_matrix& matrix)
{
    if (matrix.rows() * matrix.columns() > max_entries)
        reject("message_columns=gr-fec takes a matrix of up to 2^27 rows times columns");
    std::vector<uint32_t> order(matrix.columns());
    std::iota(order.begin(), order.end(), 0);
    using bit_row = std::vector<uint64_t>;
    std::vector<bit_row> pivot_rows;
    for (size_t index = 0; index < matrix.rows(); ++index) {
        bit_row row(divide_up(matrix.columns(), 64));
        const auto holds = [&](uint32_t column) {
            return (row[column / 64] >> column % 64 & 1) != 0;
        };
        for (const uint32_t column : matrix.row(index))
            row[column / 64] |= uint64_t{1} << column % 64;
        for (size_t earlier = 0; earlier < pivot_rows.size(); ++earlier)
            if (holds(order[earlier]))
                std::transform(row.begin(), row.end(), pivot_rows[earlier].begin(), row.begin(),
                               std::bit_xor<>());
        const auto front = order.begin() + static_cast<long>(pivot_rows.size());
        if (const auto pivot = std::find_if(front, order.end(), holds); pivot != order.end()) {
            std::swap(*front, *pivot);
            pivot_rows.push_back(std::move(row));
        }
    }
    return {order.begin() + static_cast<long>(pivot_rows.size()), order.end()};
}

} // namespace

code with_chosen_message_columns(const code& whole, const options& given)
{
    if (find_name("choice of message columns", given.text("message_columns", "first"),
                  {"first", "gr-fec"}) == 0)
        return whole;
    return whole.with_message_in(message_columns_of_gr_fec(whole.matrix()));
}

bool has_message_as_gr_fec(const code& code)
{
    const parity_check_matrix& matrix = code.matrix();
    return matrix.rows() * matrix.columns() <= max_entries &&
           message_columns_of_gr_fec(matrix) == code.solver().message_columns();
}

} // namespace gr::softfec::ldpc
