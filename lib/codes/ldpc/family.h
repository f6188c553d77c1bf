// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/family.h"

#include <gnuradio/softfec/ldpc/code.h>

namespace gr::softfec::ldpc {

/// For a standard's own family: the options and rules of binary LDPC codes, and no members.
code_family plain_family();

/// The code, with the options of plain_family().
SOFTFEC_API code_family::definition definition_of(const code& whole, const options& given);

/// For a definition that wraps such a code.
std::vector<std::string> overridden_settings(const options& given);

/// The code with these columns left out. Without a name, it gets one that tells its new size.
SOFTFEC_API code with_columns_left_out(const code& whole, const std::vector<uint32_t>& punctured,
                                       const std::vector<uint32_t>& shortened,
                                       const std::optional<std::string>& name);

} // namespace gr::softfec::ldpc
