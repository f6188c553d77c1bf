// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/nonbinary/code.h>

#include "common/arithmetic.h"
#include "common/reject.h"
#include "nonbinary/parity_solver.h"

namespace gr::softfec::nonbinary {

code::code(parity_check_matrix matrix, std::string name) : d_name(std::move(name))
{
    const size_t least_message = excess(matrix.columns(), matrix.rows());
    d_solver = std::make_shared<parity_solver>(matrix, least_message);
    const size_t message = message_columns().size();
    if (message == 0)
        reject("the matrix has full column rank, so it carries no message");
    // With redundant rows, pivots may have landed among the columns that the message now needs.
    if (message != least_message && message_columns().back() != message - 1)
        d_solver = std::make_shared<parity_solver>(std::move(matrix), message);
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
