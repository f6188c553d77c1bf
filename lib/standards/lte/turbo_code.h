// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/parallel_code.h"

// 3GPP TS 36.212.

namespace gr::softfec::lte {

/// All 188, in ascending order.
std::vector<size_t> block_sizes();

/// For one of those sizes. It sends d0, d1 and d2 for each position.
turbo::parallel_code turbo_code(size_t k);

} // namespace gr::softfec::lte
