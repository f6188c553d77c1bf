// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/nonbinary/parity_solver.h"

#include "base/reject.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace gr::softfec::nonbinary {
namespace {

constexpr size_t max_gap = 2048;
constexpr size_t max_dense_symbols = size_t{1} << 28;

} // namespace

parity_solver::parity_solver(parity_check_matrix matrix, size_t first_parity)
    : d_matrix(std::move(matrix)), d_field(galois_field::of_size(d_matrix.field_size())),
      d_form(triangulate(d_matrix.pattern(), first_parity))
{
    const size_t gap_limit = std::min(max_gap, max_dense_symbols / d_matrix.columns());
    if (d_form.gap_rows.size() > gap_limit)
        reject("the matrix is too far from triangular to encode: ", d_form.gap_rows.size(),
               " rows need dense elimination, and the limit at this length is ", gap_limit);

    std::vector<bool> is_parity(d_matrix.columns());
    for (const auto& pivot : d_form.pivots) {
        is_parity[pivot.column] = true;
        const entry* in_row = &d_matrix.entries()[d_matrix.row_start(pivot.row)];
        while (in_row->column != pivot.column)
            ++in_row;
        d_pivot_exponents.push_back(in_row->exponent);
    }
    invert_gap(is_parity);
    for (uint32_t column = 0; column < d_matrix.columns(); ++column)
        if (!is_parity[column])
            d_message_columns.push_back(column);
}

void parity_solver::complete(uint8_t* word, uint8_t* scratch) const
{
    for (const auto& gap : d_gap_columns)
        word[gap.column] = 0;
    substitute(word);
    if (d_gap_columns.empty())
        return;
    std::transform(d_form.gap_rows.begin(), d_form.gap_rows.end(), scratch,
                   [&](uint32_t row) { return row_sum(row, word); });
    for (const auto& gap : d_gap_columns)
        word[gap.column] = dot(d_gap_inverse[gap.row], scratch);
    substitute(word);
}

bool parity_solver::is_codeword(const uint8_t* word) const
{
    for (size_t row = 0; row < d_matrix.rows(); ++row)
        if (row_sum(row, word) != 0)
            return false;
    return true;
}

uint8_t parity_solver::row_sum(size_t row, const uint8_t* word) const
{
    uint8_t sum = 0;
    for (size_t i = d_matrix.row_start(row); i < d_matrix.row_start(row + 1); ++i) {
        const entry& one = d_matrix.entries()[i];
        sum ^= d_field.times(one.exponent)[word[one.column]];
    }
    return sum;
}

void parity_solver::substitute(uint8_t* word) const
{
    for (size_t i = 0; i < d_form.pivots.size(); ++i) {
        const auto [row, column] = d_form.pivots[i];
        word[column] ^= d_field.divided_by(d_pivot_exponents[i])[row_sum(row, word)];
    }
}

uint8_t parity_solver::dot(const symbols& a, const uint8_t* b) const
{
    return std::inner_product(a.begin(), a.end(), b, uint8_t{0}, std::bit_xor<>(),
                              [&](uint8_t x, uint8_t y) { return d_field.product(x, y); });
}

void parity_solver::add_multiple(uint8_t factor, const symbols& from, symbols& to) const
{
    if (factor == 0)
        return;
    const uint8_t* times_factor = d_field.times(d_field.exponent_of(factor));
    for (size_t i = 0; i < from.size(); ++i)
        to[i] ^= times_factor[from[i]];
}

/// For each column, what the gap rows gain when it gains 1 and substitution follows.
std::vector<parity_solver::symbols> parity_solver::effects_on_gap() const
{
    const std::vector<entry>& entries = d_matrix.entries();
    std::vector<symbols> effects(d_matrix.columns(), symbols(d_form.gap_rows.size()));
    for (size_t gap = 0; gap < d_form.gap_rows.size(); ++gap) {
        const uint32_t row = d_form.gap_rows[gap];
        for (size_t i = d_matrix.row_start(row); i < d_matrix.row_start(row + 1); ++i)
            effects[entries[i].column][gap] = d_field.power(entries[i].exponent);
    }
    for (size_t pivot = d_form.pivots.size(); pivot-- > 0;) {
        const auto [row, column] = d_form.pivots[pivot];
        for (size_t i = d_matrix.row_start(row); i < d_matrix.row_start(row + 1); ++i)
            if (entries[i].column != column)
                add_multiple(
                    d_field.power(d_field.quotient(entries[i].exponent, d_pivot_exponents[pivot])),
                    effects[column], effects[entries[i].column]);
    }
    return effects;
}

/// Gauss-Jordan elimination that keeps only the row operations. It takes independent columns from
/// the right; the rows left over are the redundant ones.
void parity_solver::invert_gap(std::vector<bool>& is_parity)
{
    const size_t gap = d_form.gap_rows.size();
    const std::vector<symbols> effects = effects_on_gap();
    std::vector<uint32_t> unused(gap);
    std::iota(unused.begin(), unused.end(), 0);
    d_gap_inverse.assign(gap, symbols(gap));
    for (const uint32_t row : unused)
        d_gap_inverse[row][row] = 1;

    for (uint32_t column = d_matrix.columns(); column-- > 0;) {
        if (is_parity[column])
            continue;
        const auto value_in = [&](size_t row) {
            return dot(d_gap_inverse[row], effects[column].data());
        };
        const auto pivot = std::find_if(unused.begin(), unused.end(), value_in);
        if (pivot == unused.end())
            continue;
        const uint8_t* to_one = d_field.divided_by(d_field.exponent_of(value_in(*pivot)));
        for (uint8_t& symbol : d_gap_inverse[*pivot])
            symbol = to_one[symbol];
        for (size_t row = 0; row < gap; ++row)
            if (row != *pivot)
                add_multiple(value_in(row), d_gap_inverse[*pivot], d_gap_inverse[row]);
        d_gap_columns.push_back({*pivot, column});
        is_parity[column] = true;
        unused.erase(pivot);
    }
}

} // namespace gr::softfec::nonbinary
