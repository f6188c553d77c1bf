// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/family.h"

// Codes from a generator matrix G: the message m gives the word m G.

namespace gr::softfec::ldpc {

/// Whether it has the form [I P], as gr-fec's generator matrices do.
bool starts_with_identity(const parity_check_matrix& matrix);

/// Whether it has that form and at least half as many rows as columns, which few H have.
SOFTFEC_API bool has_shape_of_generator(const parity_check_matrix& matrix);

/// By the option "matrix". Nothing in a matrix proves what it is, so without the option this is
/// false, and a matrix that `seems` to be a generator draws a remark.
SOFTFEC_API bool is_generator(const std::string& name, bool seems, const options& given);

/// From any G with independent rows, or from its transpose. The options are those of
/// plain_family(), and add to the columns that are left out already. If G has the columns of an
/// identity, the code is an ldpc::code.
code_family::definition definition_of_generator(const parity_check_matrix& generator,
                                                const std::string& name, const options& given,
                                                const std::vector<uint32_t>& punctured = {},
                                                const std::vector<uint32_t>& shortened = {});

/// The same for a matrix that has no name.
SOFTFEC_API any_code code_of_generator(const parity_check_matrix& generator, const options& given);

} // namespace gr::softfec::ldpc
