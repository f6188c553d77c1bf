// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/number_reader.h"

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <ostream>

namespace gr::softfec::ldpc {

/// Unless `columns_first`, the longer side is taken for the columns.
parity_check_matrix read_alist(number_reader& reader, bool columns_first);
void write_alist(const parity_check_matrix& matrix, std::ostream& out);

/// The optional last line has a 0 for each block column that is not sent.
parity_check_matrix read_quasi_cyclic(number_reader& reader, std::vector<uint32_t>& punctured);

/// Writes that line if it can say what is punctured, and then clears the list.
void write_quasi_cyclic(const parity_check_matrix& matrix, std::vector<uint32_t>& punctured,
                        std::ostream& out);

} // namespace gr::softfec::ldpc
