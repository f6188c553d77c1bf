// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/flow/inbox.h"

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/block_registry.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <memory>
#include <thread>

namespace gr::softfec {

inline bool has_ended(const basic_block_sptr& subscriber)
{
    const auto block = std::dynamic_pointer_cast<gr::block>(subscriber);
    const block_detail_sptr detail = block ? block->detail() : nullptr;
    return !detail || detail->done();
}

/// Message queues have no limit of their own. This waits while a subscriber of the port has more
/// than `max_queued` messages, unless that is zero.
inline void wait_for_subscribers(gr::block& block, const pmt::pmt_t& port, size_t max_queued,
                                 inbox* own = nullptr)
{
    if (max_queued == 0)
        return;
    for (auto list = block.message_subscribers(port); pmt::is_pair(list); list = pmt::cdr(list)) {
        const auto subscriber = global_block_registry.block_lookup(pmt::caar(list));
        while (subscriber->nmsgs(pmt::cdar(list)) > max_queued && !has_ended(subscriber)) {
            boost::this_thread::interruption_point(); // how the flowgraph is stopped
            if (own)
                own->collect_if_crowded();
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
}

/// Well below the number at which GNU Radio drops the messages of a port with no handler.
constexpr size_t usual_queue = 4096;

/// A block that turns messages into messages.
class message_stage : public block_with_inbox
{
protected:
    explicit message_stage(const pmt::pmt_t& port) : block_with_inbox(port)
    {
        set_msg_handler(port, [this](const pmt::pmt_t& message) {
            d_inbox.add(message);
            work_off();
        });
        // The scheduler can see the sender's "done" before its last messages, and passes it on at
        // once.
        set_msg_handler(pmt::mp("system"), [this](const pmt::pmt_t& command) {
            d_inbox.collect();
            work_off();
            system_handler(command);
        });
    }

    virtual void handle(const pmt::pmt_t& message) = 0;

    /// Then waits for a slow subscriber, which hands its delay upstream.
    void publish(const pmt::pmt_t& port, const pmt::pmt_t& pdu, size_t most_queued)
    {
        message_port_pub(port, pdu);
        constexpr size_t queued_values = size_t{1} << 24;
        const size_t values = pmt::is_pdu(pdu) ? pmt::length(pmt::cdr(pdu)) : 0;
        wait_for_subscribers(*this, port,
                             std::clamp<size_t>(queued_values / (values + 1), 1, most_queued),
                             &d_inbox);
    }

private:
    void work_off()
    {
        while (const pmt::pmt_t message = d_inbox.take()) {
            handle(message);
            boost::this_thread::interruption_point();
            d_inbox.collect_if_crowded();
        }
    }
};

} // namespace gr::softfec
