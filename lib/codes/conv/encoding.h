// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/general_code.h"

namespace gr::softfec::conv {

/// Encodes `count` bits and then `zeros` zero bits from the zero state, whatever the code's k. The
/// code has two generators, and no inversion.
void encode(const general_code& code, const uint8_t* bits, size_t count, size_t zeros,
            uint8_t* out);

} // namespace gr::softfec::conv
