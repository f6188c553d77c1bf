// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings.h"

namespace gr::softfec::python {

/// From a NumPy array, nested lists, or a SciPy sparse matrix.
ldpc::parity_check_matrix to_matrix(const py::object& values);

} // namespace gr::softfec::python
