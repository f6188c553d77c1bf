// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/nonbinary/code.h>

#include "base/reject.h"
#include "codes/nonbinary/parity_solver.h"

#include <utility>

namespace gr::softfec::nonbinary {

code::code(const parity_check_matrix& matrix, std::string name) : d_name(std::move(name))
{
    d_solver = ldpc::solver_with_message_first<parity_solver>(matrix);
    if (message_columns().empty())
        reject("the matrix has full column rank, so it carries no message");
}

const parity_check_matrix& code::matrix() const
{
    return d_solver->matrix();
}

const std::vector<uint32_t>& code::message_columns() const
{
    return d_solver->message_columns();
}

} // namespace gr::softfec::nonbinary
