// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/flow/inbox.h"

#include "base/arithmetic.h"

#include <chrono>
#include <thread>

namespace gr::softfec {
namespace {

constexpr size_t senders_wait_from = size_t{16} << 20;
constexpr size_t most_bytes = size_t{64} << 20;

size_t size_of(const pmt::pmt_t& message)
{
    size_t bytes = 0;
    if (pmt::is_pair(message) && pmt::is_uniform_vector(pmt::cdr(message)))
        pmt::uniform_vector_elements(pmt::cdr(message), bytes);
    constexpr size_t metadata = 512;
    return bytes + metadata;
}

/// Makes the handler run, for what a lock or a stop left waiting.
const pmt::pmt_t& reminder()
{
    static const pmt::pmt_t message = pmt::mp("softfec_messages_are_waiting");
    return message;
}

} // namespace

void inbox::hold_sender(const pmt::pmt_t& message) const
{
    using namespace std::chrono_literals;
    const size_t size = size_of(message);
    const auto is_full = [&] { return d_bytes + d_owner.nmsgs(d_port) * size > senders_wait_from; };
    // In a loop of blocks the owner may be waiting for this sender, so the wait must end.
    for (auto waited = 0ms; waited < 1s && is_full() && d_owner.detail(); waited += 1ms) {
        boost::this_thread::interruption_point(); // how the flowgraph is stopped
        std::this_thread::sleep_for(1ms);
    }
}

void inbox::start()
{
    d_early_messages = d_owner.nmsgs(d_port);
    if (!d_waiting.empty())
        d_owner._post(d_port, reminder());
}

void inbox::add(const pmt::pmt_t& message)
{
    if (message == reminder())
        return;
    d_last_size = size_of(message);
    if (d_early_messages != 0) {
        --d_early_messages;
        d_early_bytes += d_last_size;
    } else if (d_bytes > most_bytes + d_early_bytes) {
        if (d_dropped++ % 10000 == 0)
            gr::logger(d_owner.alias())
                .error("{} MB of messages are waiting, so new ones are dropped", most_bytes >> 20);
        return;
    }
    d_bytes += d_last_size;
    d_waiting.push_back(message);
}

void inbox::collect()
{
    for (size_t count = d_owner.nmsgs(d_port); count != 0; --count)
        add(d_owner.delete_head_nowait(d_port));
}

void inbox::collect_if_crowded()
{
    if (d_bytes + d_owner.nmsgs(d_port) * d_last_size > most_bytes)
        collect();
}

pmt::pmt_t inbox::take()
{
    if (d_waiting.empty())
        return nullptr;
    pmt::pmt_t message = std::move(d_waiting.front());
    d_waiting.pop_front();
    d_bytes -= size_of(message);
    d_early_bytes = excess(d_early_bytes, size_of(message));
    return message;
}

} // namespace gr::softfec
