// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings.h"

namespace gr::softfec::python {

/// The blocks and classes that read and write recordings and frames.
void bind_files(py::module_& module);

/// What ends the command after Ctrl-C if nothing else does.
void bind_deadline(py::module_& module);

} // namespace gr::softfec::python
