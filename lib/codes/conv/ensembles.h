// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/sum_product.h"

namespace gr::softfec::conv {

/// Empty for a code other than those of 802.11.
std::optional<decoding_plan> ensemble_for(const general_code& code);

} // namespace gr::softfec::conv
