// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/family.h"

#include <boost/dynamic_bitset.hpp>

namespace gr::softfec::ldpc {

using bit_row = boost::dynamic_bitset<uint64_t>;
using bit_rows = std::vector<bit_row>;

std::vector<uint32_t> places_of_ones(const bit_row& row);

/// The same codewords, for other messages: the inner code takes the message times `mixing`.
code_family::definition with_mixed_message(const code_family::definition& inner, bit_rows mixing,
                                           bit_rows inverse);

} // namespace gr::softfec::ldpc
