// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <atomic>
#include <cstdint>
#include <deque>
#include <utility>

namespace gr::softfec {

/// Bounds the memory of the messages that wait at a port, which GNU Radio does not.
///
/// A sender in the flowgraph is made to wait. One that cannot wait loses its newest messages.
class inbox
{
public:
    inbox(gr::block& owner, pmt::pmt_t port) : d_owner(owner), d_port(std::move(port)) {}

    const pmt::pmt_t& port() const { return d_port; }

    /// Call it in the sender's thread, after the message was posted.
    void hold_sender(const pmt::pmt_t& message) const;

    // The rest is for the owner's thread.

    /// What was posted before the start is in memory already, and is all kept.
    void start();

    void add(const pmt::pmt_t& message);

    /// Takes over what waits at the port.
    void collect();

    /// The same, but only if that may be near the limit.
    void collect_if_crowded();

    /// Null if there is none.
    pmt::pmt_t take();

    uint64_t dropped() const { return d_dropped; }

private:
    gr::block& d_owner;
    pmt::pmt_t d_port;
    std::deque<pmt::pmt_t> d_waiting;
    std::atomic<size_t> d_bytes{0};
    std::atomic<uint64_t> d_dropped{0};
    size_t d_last_size = 0;
    size_t d_early_messages = 0;
    size_t d_early_bytes = 0;
};

/// A block whose senders an inbox holds back.
class block_with_inbox : public virtual gr::block
{
public:
    void post(pmt::pmt_t port, pmt::pmt_t message) override
    {
        gr::block::post(port, message);
        if (port == d_inbox.port())
            d_inbox.hold_sender(message);
    }

    bool start() override
    {
        d_inbox.start();
        return true;
    }

protected:
    explicit block_with_inbox(const pmt::pmt_t& port) : d_inbox(*this, port)
    {
        message_port_register_in(port);
    }

    inbox d_inbox;
};

} // namespace gr::softfec
