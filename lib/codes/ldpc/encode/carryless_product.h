// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <cstddef>
#include <cstdint>

namespace gr::softfec::ldpc {

/// Adds the product of two polynomials over GF(2), of an even number of words each, to a sum of
/// twice as many.
using carryless_product = void (*)(const uint64_t* a, const uint64_t* b, size_t words,
                                   uint64_t* sum);

carryless_product carryless_product_for(instruction_set set);

} // namespace gr::softfec::ldpc
