// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/accumulator_form.h"

#include "simd/byte_moves.h"
#include "simd/simd.h"

#include <algorithm>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t lifting = accumulator_lifting;

/// The columns of each check, in ascending order, from the circulants of the message.
class accumulator_rows
{
public:
    accumulator_rows(size_t block_rows, size_t k, const std::vector<circulant>& circulants)
        : d_k(k), d_by_row(block_rows)
    {
        for (const circulant& block : circulants)
            d_by_row[block.row].push_back(block);
    }

    const std::vector<uint32_t>& columns_of(size_t check)
    {
        const size_t lane = check / d_by_row.size();
        d_columns.clear();
        for (const circulant& block : d_by_row[check % d_by_row.size()])
            d_columns.push_back(block.column * lifting + (lane + block.shift) % lifting);
        std::sort(d_columns.begin(), d_columns.end());
        if (check > 0)
            d_columns.push_back(d_k + check - 1);
        d_columns.push_back(d_k + check);
        return d_columns;
    }

private:
    size_t d_k;
    std::vector<std::vector<circulant>> d_by_row;
    std::vector<uint32_t> d_columns;
};

class reordering_engine : public engine<int8_t>
{
public:
    reordering_engine(byte_engine inner, const parity_check_matrix& matrix, instruction_set set)
        : d_inner(std::move(inner)), d_moves(byte_moves_for(set)),
          d_k(matrix.columns() - matrix.rows()), d_block_rows(matrix.rows() / lifting),
          d_word(matrix.columns() + widest_vector_bytes)
    {
    }

    void start(size_t lane, const int8_t* channel) override
    {
        std::copy_n(channel, d_k, d_word.data());
        d_moves.transpose(channel + d_k, d_block_rows, lifting, d_block_rows, d_word.data() + d_k,
                          lifting);
        d_inner->start(lane, d_word.data());
    }

    lane_set iterate(lane_set busy) override { return d_inner->iterate(busy); }

    void read(size_t lane, int8_t* posteriors) override
    {
        d_inner->read(lane, d_word.data());
        std::copy_n(d_word.data(), d_k, posteriors);
        d_moves.transpose(d_word.data() + d_k, lifting, d_block_rows, lifting, posteriors + d_k,
                          d_block_rows);
    }

private:
    byte_engine d_inner;
    byte_moves d_moves;
    size_t d_k;
    size_t d_block_rows;
    aligned_vector<int8_t> d_word;
};

} // namespace

std::optional<layered_matrix> find_accumulator_form(const parity_check_matrix& matrix)
{
    if (matrix.lifting() != 1 || matrix.rows() % lifting != 0 || matrix.columns() % lifting != 0 ||
        matrix.rows() < 2 * lifting || matrix.rows() >= matrix.columns())
        return std::nullopt;
    const size_t k = matrix.columns() - matrix.rows();
    const uint32_t block_rows = matrix.rows() / lifting;
    std::vector<circulant> circulants;
    for (uint32_t row = 0; row < block_rows; ++row)
        for (const uint32_t column : matrix.row(row))
            if (column < k)
                circulants.push_back({row, column / uint32_t{lifting}, column % uint32_t{lifting}});

    accumulator_rows expected(block_rows, k, circulants);
    for (size_t check = 0; check < matrix.rows(); ++check) {
        const auto& columns = expected.columns_of(check);
        if (!std::equal(columns.begin(), columns.end(), matrix.row(check).begin(),
                        matrix.row(check).end()))
            return std::nullopt;
    }

    const uint32_t first_parity = k / lifting;
    circulants.push_back({0, first_parity + block_rows - 1, lifting - 1});
    for (uint32_t row = 0; row < block_rows; ++row) {
        circulants.push_back({row, first_parity + row, 0});
        if (row > 0)
            circulants.push_back({row, first_parity + row - 1, 0});
    }
    return layered_matrix{{block_rows, first_parity + block_rows, lifting, std::move(circulants)},
                          true};
}

parity_check_matrix from_accumulator_form(size_t block_rows, size_t message_blocks,
                                          const std::vector<circulant>& circulants)
{
    accumulator_rows rows(block_rows, message_blocks * lifting, circulants);
    std::vector<circulant> ones;
    ones.reserve((circulants.size() + 2 * block_rows) * lifting);
    for (uint32_t check = 0; check < block_rows * lifting; ++check)
        for (const uint32_t column : rows.columns_of(check))
            ones.push_back({check, column, 0});
    return {block_rows * lifting, (message_blocks + block_rows) * lifting, 1, std::move(ones)};
}

byte_engine in_matrix_order(byte_engine inner, const parity_check_matrix& matrix,
                            instruction_set set)
{
    return std::make_unique<reordering_engine>(std::move(inner), matrix, set);
}

} // namespace gr::softfec::ldpc
