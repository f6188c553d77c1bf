// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/code.h>

#include "base/reject.h"
#include "codes/ldpc/encode/parity_solver.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::softfec::ldpc {

struct code::mother_code {
    parity_check_matrix matrix;
    std::unique_ptr<parity_solver> solver;
    bool has_own_message_columns = false;

    mother_code(parity_check_matrix checks, const std::vector<uint32_t>& message_columns)
        : matrix(std::move(checks)), solver(make_permuting_solver(matrix, message_columns)),
          has_own_message_columns(true)
    {
    }

    mother_code(parity_check_matrix checks, std::unique_ptr<parity_solver> given)
        : matrix(std::move(checks)), solver(std::move(given))
    {
        for (const auto make : {make_dual_diagonal_solver, make_accumulator_solver,
                                make_circulant_solver, make_triangular_solver})
            if (!solver)
                solver = make(matrix);
        if (solver->message_columns().empty())
            reject("the matrix has full column rank, so it carries no message");
    }
};

code::code(parity_check_matrix matrix, std::string name)
    : code(std::move(matrix), std::move(name), nullptr)
{
}

code::code(parity_check_matrix matrix, std::string name, std::unique_ptr<parity_solver> given)
    : d_mother(std::make_shared<mother_code>(std::move(matrix), std::move(given)))
{
    column_roles roles{std::move(name), solver().message_columns(), {}, {}, {}};
    roles.sent.resize(d_mother->matrix.columns());
    std::iota(roles.sent.begin(), roles.sent.end(), 0);
    d_columns = std::make_shared<column_roles>(std::move(roles));
}

code code::modified(const std::vector<uint32_t>& punctured, const std::vector<uint32_t>& shortened,
                    std::string name) const
{
    enum class role : uint8_t { sent, punctured, shortened };
    std::vector<role> role_of(matrix().columns(), role::sent);
    const auto assign = [&](const std::vector<uint32_t>& columns, role given) {
        for (const uint32_t column : columns) {
            require_range("a column", column, size_t{0}, role_of.size() - 1);
            if (role_of[column] != role::sent)
                reject("column ", column, " is left out twice");
            role_of[column] = given;
        }
    };
    assign(punctured_columns(), role::punctured);
    assign(shortened_columns(), role::shortened);
    assign(punctured, role::punctured);
    assign(shortened, role::shortened);
    std::vector<bool> carries_message(role_of.size());
    for (const uint32_t column : message_columns())
        carries_message[column] = true;
    for (const uint32_t column : shortened)
        if (!carries_message[column])
            reject("column ", column, " carries parity, so it cannot be shortened");

    column_roles roles{std::move(name), {}, {}, {}, {}};
    for (uint32_t column = 0; column < role_of.size(); ++column)
        (role_of[column] == role::sent        ? roles.sent
         : role_of[column] == role::punctured ? roles.punctured
                                              : roles.shortened)
            .push_back(column);
    for (const uint32_t column : message_columns())
        if (role_of[column] != role::shortened)
            roles.message.push_back(column);
    if (roles.message.empty() || roles.sent.size() < roles.message.size())
        reject("that leaves ", roles.sent.size(), " bits to carry a message of ",
               roles.message.size());

    code result = *this;
    result.d_columns = std::make_shared<column_roles>(std::move(roles));
    return result;
}

code code::with_message_in(const std::vector<uint32_t>& columns) const
{
    code result = *this;
    result.d_mother = std::make_shared<mother_code>(matrix(), columns);
    result.d_columns = std::make_shared<column_roles>(column_roles{name(), columns, {}, {}, {}});
    return result.modified(punctured_columns(), shortened_columns(), name());
}

code code::with_origin(std::string origin) const
{
    code result = *this;
    result.d_origin = std::move(origin);
    return result;
}

bool code::has_own_message_columns() const
{
    return d_mother->has_own_message_columns;
}

const parity_check_matrix& code::matrix() const
{
    return d_mother->matrix;
}

size_t code::rank() const
{
    return matrix().columns() - solver().message_columns().size();
}

const parity_solver& code::solver() const
{
    return *d_mother->solver;
}

} // namespace gr::softfec::ldpc
