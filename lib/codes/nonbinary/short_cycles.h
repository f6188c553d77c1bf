// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/nonbinary/parity_check_matrix.h>

namespace gr::softfec::nonbinary {

/// Places in a matrix's entries(). Each two in turn share a row: the cycle comes in by the first
/// and leaves by the second.
using cycle = std::vector<uint32_t>;

/// The cycles of the Tanner graph, shortest first: all up to the girth plus four, or as many as a
/// few seconds find.
std::vector<cycle> short_cycles(const parity_check_matrix& matrix);

} // namespace gr::softfec::nonbinary
