// SPDX-License-Identifier: GPL-3.0-or-later
// Row operations T bring G to a form T G that has an identity in some columns, the pivots. That
// form gives H. A word's bits x in those columns are then the message of a systematic code, and the
// user's own message is x T.

#include "codes/ldpc/matrix/generator.h"

#include "base/names.h"
#include "base/reject.h"
#include "base/remark.h"
#include "codes/ldpc/matrix/mixed_message.h"

#include <algorithm>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

/// Elimination then takes a few seconds at most.
constexpr size_t max_dense_entries = size_t{1} << 25;
constexpr uint32_t no_column = UINT32_MAX;

using sparse_rows = std::vector<std::vector<uint32_t>>;

struct systematic_form {
    sparse_rows rows;
    std::vector<uint32_t> pivots; ///< by row
    bit_rows operations{};        ///< T; empty if G was systematic
};

/// For each row, the first column whose only one it has, or no_column.
std::vector<uint32_t> unit_columns(const parity_check_matrix& matrix)
{
    const parity_check_matrix by_column = matrix.transposed();
    std::vector<uint32_t> columns(matrix.rows(), no_column);
    for (uint32_t column = matrix.columns(); column-- > 0;)
        if (by_column.row(column).size() == 1)
            columns[*by_column.row(column).begin()] = column;
    return columns;
}

systematic_form by_elimination(const parity_check_matrix& generator)
{
    const size_t k = generator.rows();
    if (k * generator.columns() > max_dense_entries)
        reject("a generator matrix without the columns of an identity may have up to 2^25 rows "
               "times columns");
    bit_rows rows(k, bit_row(generator.columns()));
    systematic_form form{{}, {}, bit_rows(k, bit_row(k))};
    for (size_t row = 0; row < k; ++row) {
        form.operations[row].set(row);
        for (const uint32_t column : generator.row(row))
            rows[row].set(column);
    }
    for (size_t row = 0; row < k; ++row) {
        const size_t pivot = rows[row].find_first();
        if (pivot == bit_row::npos)
            reject("row ", row + 1, " of the generator matrix is zero or a sum of earlier rows, ",
                   "so two messages would have one codeword");
        form.pivots.push_back(pivot);
        for (size_t other = 0; other < k; ++other)
            if (other != row && rows[other].test(pivot)) {
                rows[other] ^= rows[row];
                form.operations[other] ^= form.operations[row];
            }
    }
    for (const bit_row& row : rows)
        form.rows.push_back(places_of_ones(row));
    return form;
}

systematic_form systematic_form_of(const parity_check_matrix& generator)
{
    systematic_form form{{}, unit_columns(generator)};
    if (std::count(form.pivots.begin(), form.pivots.end(), no_column) != 0)
        return by_elimination(generator);
    for (size_t row = 0; row < generator.rows(); ++row)
        form.rows.emplace_back(generator.row(row).begin(), generator.row(row).end());
    return form;
}

/// Each column that is no pivot gives a check.
code systematic_code(const systematic_form& form, size_t columns, const std::string& name)
{
    std::vector<uint32_t> check_of(columns);
    for (const uint32_t pivot : form.pivots)
        check_of[pivot] = no_column;
    std::vector<circulant> ones;
    for (uint32_t column = 0; column < columns; ++column)
        if (check_of[column] != no_column) {
            check_of[column] = ones.size();
            ones.push_back({check_of[column], column, 0});
        }
    const size_t checks = ones.size();
    for (size_t row = 0; row < form.rows.size(); ++row)
        for (const uint32_t column : form.rows[row])
            if (column != form.pivots[row])
                ones.push_back({check_of[column], form.pivots[row], 0});
    const code plain({checks, columns, 1, std::move(ones)}, name);
    return plain.message_columns() == form.pivots ? plain : plain.with_message_in(form.pivots);
}

/// The inverse of T: the pivots' columns of G.
bit_rows in_pivots(const parity_check_matrix& generator, const std::vector<uint32_t>& pivots)
{
    const parity_check_matrix by_column = generator.transposed();
    bit_rows rows(pivots.size(), bit_row(pivots.size()));
    for (size_t place = 0; place < pivots.size(); ++place)
        for (const uint32_t row : by_column.row(pivots[place]))
            rows[row].set(place);
    return rows;
}

} // namespace

bool starts_with_identity(const parity_check_matrix& matrix)
{
    for (uint32_t row = 0; row < matrix.rows(); ++row) {
        const auto ones = matrix.row(row);
        if (std::find(ones.begin(), ones.end(), row) == ones.end() ||
            std::count_if(ones.begin(), ones.end(),
                          [&](uint32_t column) { return column < matrix.rows(); }) != 1)
            return false;
    }
    return matrix.rows() < matrix.columns();
}

bool has_shape_of_generator(const parity_check_matrix& matrix)
{
    return matrix.rows() > 1 && 2 * matrix.rows() >= matrix.columns() &&
           starts_with_identity(matrix);
}

bool is_generator(const std::string& name, bool seems, const options& given)
{
    if (given.has("matrix"))
        return find_name("kind of matrix", given.text("matrix", ""), {"checks", "generator"}) == 1;
    if (seems)
        remark(name, " looks like a generator matrix, but is read as a parity-check matrix; say "
                     "which it is with the option matrix=generator or matrix=checks");
    return false;
}

code_family::definition definition_of_generator(const parity_check_matrix& generator,
                                                const std::string& name, const options& given,
                                                const std::vector<uint32_t>& punctured,
                                                const std::vector<uint32_t>& shortened)
{
    if (generator.rows() > generator.columns())
        return definition_of_generator(generator.transposed(), name, given, punctured, shortened);
    if (generator.rows() == generator.columns())
        reject("a square generator matrix leaves no redundancy");
    systematic_form form = systematic_form_of(generator);
    const code systematic =
        systematic_code(form, generator.columns(), name).modified(punctured, shortened, name);
    if (form.operations.empty())
        return definition_of(systematic, given);
    if (given.has("shortened") || !shortened.empty())
        reject("no column of this generator matrix holds the message alone, so it cannot be "
               "shortened; leave out its rows instead");
    return with_mixed_message(definition_of(systematic, given), in_pivots(generator, form.pivots),
                              std::move(form.operations));
}

any_code code_of_generator(const parity_check_matrix& generator, const options& given)
{
    check_options(plain_family(), "a generator matrix", given);
    return {family_named("ldpc"), definition_of_generator(generator, "ldpc", given)};
}

} // namespace gr::softfec::ldpc
