// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_registry.h>

#include <thread>

namespace gr::softfec {

/// Message queues have no limit of their own. This waits while a subscriber of the port has more
/// than `max_queued` messages, unless that is zero.
inline void wait_for_subscribers(gr::block& block, const pmt::pmt_t& port, size_t max_queued)
{
    if (max_queued == 0)
        return;
    for (auto list = block.message_subscribers(port); pmt::is_pair(list); list = pmt::cdr(list)) {
        const auto subscriber = global_block_registry.block_lookup(pmt::caar(list));
        while (subscriber->nmsgs(pmt::cdar(list)) > max_queued) {
            boost::this_thread::interruption_point(); // how the flowgraph is stopped
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
}

} // namespace gr::softfec
