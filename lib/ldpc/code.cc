// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/code.h>

#include "common/reject.h"
#include "ldpc/parity_solver.h"

namespace gr::softfec::ldpc {

struct code::description {
    std::string name;
    parity_check_matrix matrix;
    std::unique_ptr<parity_solver> solver;

    description(parity_check_matrix checks, std::string label)
        : name(std::move(label)), matrix(std::move(checks)),
          solver(make_dual_diagonal_solver(matrix))
    {
        if (!solver)
            solver = make_triangular_solver(matrix);
        if (solver->message_columns().empty())
            reject(name, ": the matrix has full column rank, so it carries no message");
    }
};

code::code(parity_check_matrix matrix, std::string name)
    : d_description(std::make_shared<description>(std::move(matrix), std::move(name)))
{
}

const std::string& code::name() const
{
    return d_description->name;
}

const parity_check_matrix& code::matrix() const
{
    return d_description->matrix;
}

size_t code::k() const
{
    return message_columns().size();
}

size_t code::n() const
{
    return matrix().columns();
}

const std::vector<uint32_t>& code::message_columns() const
{
    return solver().message_columns();
}

const parity_solver& code::solver() const
{
    return *d_description->solver;
}

} // namespace gr::softfec::ldpc
