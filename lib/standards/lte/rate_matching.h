// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/parallel_code.h"
#include "standards/cellular/transport_chain.h"

namespace gr::softfec::lte {

/// A code block that sends its whole circular buffer, in order (TS 36.212, 5.1.4.1).
struct buffered_code {
    /// A `limit` of zero is the full buffer.
    buffered_code(size_t k, size_t filler, size_t limit);

    turbo::parallel_code code;
    cellular::circular_buffer buffer{};
};

} // namespace gr::softfec::lte
