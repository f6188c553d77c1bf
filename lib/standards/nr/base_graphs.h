// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/code.h>

namespace gr::softfec::nr {

/// All 51, in ascending order.
std::vector<size_t> liftings();

/// Base graph 1 or 2, whose message ends with `filler` zeros. It sends up to `sent` bits: those
/// after its first two block columns, without the filler (TS 38.212, 5.3.2).
ldpc::code block_code(int graph, size_t lifting, size_t filler, size_t sent,
                      const std::string& name);

} // namespace gr::softfec::nr
