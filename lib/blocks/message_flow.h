// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/block_registry.h>

#include <chrono>
#include <functional>
#include <memory>
#include <thread>

namespace gr::softfec {

/// A block that turns messages into messages.
class message_stage : public virtual gr::block
{
protected:
    void take_messages(const pmt::pmt_t& port, const std::function<void(const pmt::pmt_t&)>& handle)
    {
        message_port_register_in(port);
        set_msg_handler(port, handle);
        // The scheduler can see the sender's "done" before its last messages, and passes it on at
        // once.
        set_msg_handler(pmt::mp("system"), [this, port, handle](const pmt::pmt_t& command) {
            while (const pmt::pmt_t message = delete_head_nowait(port))
                handle(message);
            system_handler(command);
        });
    }
};

inline bool has_ended(const basic_block_sptr& subscriber)
{
    const auto block = std::dynamic_pointer_cast<gr::block>(subscriber);
    const block_detail_sptr detail = block ? block->detail() : nullptr;
    return !detail || detail->done();
}

/// Message queues have no limit of their own. This waits while a subscriber of the port has more
/// than `max_queued` messages, unless that is zero.
inline void wait_for_subscribers(gr::block& block, const pmt::pmt_t& port, size_t max_queued)
{
    if (max_queued == 0)
        return;
    for (auto list = block.message_subscribers(port); pmt::is_pair(list); list = pmt::cdr(list)) {
        const auto subscriber = global_block_registry.block_lookup(pmt::caar(list));
        while (subscriber->nmsgs(pmt::cdar(list)) > max_queued && !has_ended(subscriber)) {
            boost::this_thread::interruption_point(); // how the flowgraph is stopped
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
}

} // namespace gr::softfec
