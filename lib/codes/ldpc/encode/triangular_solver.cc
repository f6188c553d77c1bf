// SPDX-License-Identifier: GPL-3.0-or-later
// Encoding for any H: sparse substitution along a triangular form, and dense algebra on its gap.
//
// With the gap columns at zero, substitution satisfies all rows but the g gap rows. A g by g matrix
// turns their syndrome into the gap columns, and a second substitution finishes the word. Set-up
// takes g^3 / 64 steps, n g / 64 more for each redundant row, and n g / 8 bytes. A word takes
// 2 ones(H) + g^2 / 64 steps.

#include "codes/ldpc/encode/parity_solver.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "codes/ldpc/encode/triangulation.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t max_gap = 8192;
constexpr size_t max_dense_bits = size_t{1} << 32;

class bit_matrix
{
public:
    bit_matrix(size_t rows, size_t columns)
        : d_stride(divide_up(columns, 64)), d_words(rows * d_stride)
    {
    }

    const uint64_t* row(size_t index) const { return d_words.data() + index * d_stride; }

    void flip(size_t index, size_t column)
    {
        d_words[index * d_stride + column / 64] ^= uint64_t{1} << column % 64;
    }

    void add_row(size_t from, size_t to)
    {
        uint64_t* sum = d_words.data() + to * d_stride;
        std::transform(row(from), row(from + 1), sum, sum, std::bit_xor<>());
    }

    bool dot(size_t index, const uint64_t* vector) const
    {
        return odd_parity(std::inner_product(row(index), row(index + 1), vector, uint64_t{0},
                                             std::bit_xor<>(), std::bit_and<>()));
    }

private:
    size_t d_stride;
    std::vector<uint64_t> d_words;
};

class triangular_solver : public parity_solver
{
public:
    triangular_solver(const parity_check_matrix& matrix, size_t first_parity)
        : d_matrix(matrix), d_form(triangulate(matrix, first_parity)),
          d_gap_inverse(checked_gap(), checked_gap())
    {
        std::vector<bool> is_parity(matrix.columns());
        for (const auto& pivot : d_form.pivots)
            is_parity[pivot.column] = true;
        invert_gap(is_parity);
        for (uint32_t column = 0; column < matrix.columns(); ++column)
            if (!is_parity[column])
                d_message_columns.push_back(column);
    }

    size_t scratch_words() const override { return divide_up(d_form.gap_rows.size(), 64); }

    void complete(uint8_t* word, uint64_t* scratch) const override
    {
        for (const auto& gap : d_gap_columns)
            word[gap.column] = 0;
        substitute(word);
        if (d_gap_columns.empty())
            return;

        uint64_t* syndrome = scratch;
        std::fill_n(syndrome, scratch_words(), 0);
        for (size_t i = 0; i < d_form.gap_rows.size(); ++i)
            syndrome[i / 64] |= uint64_t{row_sum(d_form.gap_rows[i], word)} << i % 64;
        for (const auto& gap : d_gap_columns)
            word[gap.column] = d_gap_inverse.dot(gap.row, syndrome) ? 1 : 0;
        substitute(word);
    }

private:
    size_t checked_gap() const
    {
        const size_t gap = d_form.gap_rows.size();
        if (gap > max_gap || gap * d_matrix.columns() > max_dense_bits)
            reject("the matrix is too far from triangular to encode: ", gap,
                   " rows need dense elimination, and the limit at this length is ",
                   std::min(max_gap, max_dense_bits / d_matrix.columns()));
        return gap;
    }

    uint8_t row_sum(size_t row, const uint8_t* word) const
    {
        uint8_t sum = 0;
        for (const uint32_t column : d_matrix.row(row))
            sum ^= word[column];
        return sum & 1;
    }

    void substitute(uint8_t* word) const
    {
        for (const auto& pivot : d_form.pivots)
            word[pivot.column] = (word[pivot.column] ^ row_sum(pivot.row, word)) & 1;
    }

    /// Row c: the gap rows that change when column c flips and substitution follows.
    bit_matrix effects_on_gap() const
    {
        bit_matrix effects(d_matrix.columns(), d_form.gap_rows.size());
        for (size_t i = 0; i < d_form.gap_rows.size(); ++i)
            for (const uint32_t column : d_matrix.row(d_form.gap_rows[i]))
                effects.flip(column, i);
        for (auto pivot = d_form.pivots.rbegin(); pivot != d_form.pivots.rend(); ++pivot)
            for (const uint32_t column : d_matrix.row(pivot->row))
                if (column != pivot->column)
                    effects.add_row(pivot->column, column);
        return effects;
    }

    /// Gauss-Jordan elimination that keeps only the row operations. It takes independent columns
    /// from the right; the rows left over are the redundant ones.
    void invert_gap(std::vector<bool>& is_parity)
    {
        const size_t gap = d_form.gap_rows.size();
        const bit_matrix effects = effects_on_gap();
        std::vector<uint32_t> unused(gap);
        std::iota(unused.begin(), unused.end(), 0);
        for (const uint32_t row : unused)
            d_gap_inverse.flip(row, row);

        for (uint32_t column = d_matrix.columns(); column-- > 0;) {
            if (is_parity[column])
                continue;
            const auto holds_column = [&](size_t row) {
                return d_gap_inverse.dot(row, effects.row(column));
            };
            const auto pivot = std::find_if(unused.begin(), unused.end(), holds_column);
            if (pivot == unused.end())
                continue;
            for (size_t row = 0; row < gap; ++row)
                if (row != *pivot && holds_column(row))
                    d_gap_inverse.add_row(*pivot, row);
            d_gap_columns.push_back({*pivot, column});
            is_parity[column] = true;
            unused.erase(pivot);
        }
    }

    const parity_check_matrix& d_matrix;
    triangulation d_form;
    bit_matrix d_gap_inverse;
    std::vector<triangulation::pivot> d_gap_columns; ///< each with its row of d_gap_inverse
};

} // namespace

std::unique_ptr<parity_solver> make_triangular_solver(const parity_check_matrix& matrix)
{
    return solver_with_message_first<triangular_solver>(matrix);
}

} // namespace gr::softfec::ldpc
