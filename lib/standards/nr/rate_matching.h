// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/cellular/transport_chain.h"

namespace gr::softfec::nr {

/// TS 38.212, 5.4.2.1. A `limit` of zero is the full buffer.
inline cellular::circular_buffer buffer_of(int graph, size_t lifting, size_t filler, size_t limit)
{
    const size_t whole = (graph == 1 ? 66 : 50) * lifting;
    const size_t length = limit == 0 ? whole : std::min(whole, limit);
    const size_t filler_end = (graph == 1 ? 20 : 8) * lifting;
    const auto sent_before = [&](size_t place) {
        return place - (std::clamp(place, filler_end - filler, filler_end) - (filler_end - filler));
    };
    cellular::circular_buffer buffer{sent_before(length), {0, 17, 33, 56}};
    if (graph == 2)
        buffer.starts = {0, 13, 25, 43};
    for (size_t& start : buffer.starts)
        start = sent_before(start * length / whole * lifting);
    return buffer;
}

} // namespace gr::softfec::nr
