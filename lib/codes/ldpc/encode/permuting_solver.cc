// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/encode/parity_solver.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "codes/ldpc/column_runs.h"

#include <utility>

namespace gr::softfec::ldpc {
namespace {

/// These columns, and then the others.
std::vector<uint32_t> with_the_rest(std::vector<uint32_t> order, size_t columns)
{
    std::vector<bool> is_listed(columns);
    for (const uint32_t column : order) {
        if (column >= columns || is_listed[column])
            reject("those columns cannot carry the message");
        is_listed[column] = true;
    }
    for (uint32_t column = 0; column < columns; ++column)
        if (!is_listed[column])
            order.push_back(column);
    return order;
}

parity_check_matrix reordered(const parity_check_matrix& matrix, const std::vector<uint32_t>& order)
{
    const parity_check_matrix by_column = matrix.transposed();
    std::vector<circulant> ones;
    for (uint32_t place = 0; place < order.size(); ++place)
        for (const uint32_t row : by_column.row(order[place]))
            ones.push_back({row, place, 0});
    return {matrix.rows(), matrix.columns(), 1, std::move(ones)};
}

/// Moves the message to the front, where the general solver prefers it.
class permuting_solver : public parity_solver
{
public:
    permuting_solver(const parity_check_matrix& matrix, const std::vector<uint32_t>& order,
                     size_t k)
        : d_order(order), d_matrix(reordered(matrix, order)),
          d_solver(make_triangular_solver(d_matrix))
    {
        d_message_columns.assign(order.data(), order.data() + k);
        if (d_solver->message_columns().size() != k || d_solver->message_columns().back() != k - 1)
            reject("those columns cannot carry the message");
    }

    size_t scratch_words() const override
    {
        return d_solver->scratch_words() + divide_up(d_matrix.columns(), 8);
    }

    void complete(uint8_t* word, uint64_t* scratch) const override
    {
        const auto same = [](uint8_t bit) { return bit; };
        auto* moved = reinterpret_cast<uint8_t*>(scratch + d_solver->scratch_words());
        d_order.gather(word, moved, same);
        d_solver->complete(moved, scratch);
        d_order.scatter(moved, word, same);
    }

private:
    column_runs d_order;
    parity_check_matrix d_matrix;
    std::unique_ptr<parity_solver> d_solver;
};

} // namespace

std::unique_ptr<parity_solver> make_permuting_solver(const parity_check_matrix& matrix,
                                                     const std::vector<uint32_t>& message_columns)
{
    return std::make_unique<permuting_solver>(
        matrix, with_the_rest(message_columns, matrix.columns()), message_columns.size());
}

} // namespace gr::softfec::ldpc
