// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/capture_tags.h"
#include "blocks/end_of_stream.h"
#include "blocks/message_flow.h"
#include "blocks/stream_tags.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <utility>

namespace gr::softfec {

/// Feeds samples to a receiver, and publishes `to_message` of all that it returns. The class that
/// derives from this one constructs gr::block. With several inputs, the stream ends with the
/// shortest.
template <class Block, class Receiver, auto to_message, int max_inputs = 1>
class receiver_block : public Block
{
public:
    template <class... Arguments>
    receiver_block(pmt::pmt_t port, size_t max_queued, int threads, const Arguments&... arguments)
        : d_receiver(arguments...), d_port(std::move(port)), d_max_queued(max_queued),
          d_buffer_items(threads > 1 ? 1 << 20 : 1 << 15)
    {
        this->set_input_signature(io_signature::make(1, max_inputs, sizeof(gr_complex)));
        this->message_port_register_out(d_port);
        ask_for_large_buffer();
    }

    bool start() override
    {
        this->set_relative_rate(1, 1);
        d_held = 0;
        return true;
    }

    bool stop() override
    {
        ask_for_large_buffer(); // at the next start
        return true;
    }

    std::map<std::string, uint64_t> counters() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_receiver.counters();
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        for (unsigned port = 0; port < required.size(); ++port)
            required[port] = upstream_is_done(*this, port) ? 1 : d_held + 1;
    }

    int general_work(int /*noutput_items*/, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& /*output_items*/) override
    {
        const int offered = *std::min_element(ninput_items.begin(), ninput_items.end());
        bool last = false;
        std::vector<const gr_complex*> fresh;
        for (unsigned port = 0; port < input_items.size(); ++port) {
            last |= input_ends_after(*this, offered, port);
            fresh.push_back(static_cast<const gr_complex*>(input_items[port]) + d_held);
        }
        note_tags(offered);
        publish([&] {
            if constexpr (max_inputs > 1)
                return d_receiver.push(fresh, offered - d_held);
            else
                return d_receiver.push(fresh.front(), offered - d_held);
        });
        if (last)
            publish([&] { return d_receiver.flush(); });
        d_held = last ? 0 : 1;
        this->consume_each(offered - d_held);
        wait_for_subscribers(*this, d_port, d_max_queued);
        return 0;
    }

protected:
    template <class Change>
    void change_receiver(const Change& change)
    {
        const std::lock_guard lock(d_mutex);
        change(d_receiver);
    }

private:
    /// The scheduler sizes the input buffer from the rate; a large one saves thread switches.
    void ask_for_large_buffer() { this->set_relative_rate(1, d_buffer_items); }

    void note_tags(int offered)
    {
        std::vector<tag_t> tags;
        const uint64_t first = this->nitems_read(0) + d_held;
        this->get_tags_in_range(tags, 0, first, this->nitems_read(0) + offered);
        sort_by_offset(tags);
        for (const tag_t& tag : tags)
            d_timeline.note(d_pushed + (tag.offset - first), tag);
        d_pushed += offered - d_held;
    }

    template <class Step>
    void publish(const Step& step)
    {
        std::unique_lock lock(d_mutex);
        const auto results = step();
        lock.unlock();
        for (const auto& result : results)
            this->message_port_pub(d_port, d_timeline.stamped(to_message(result)));
    }

    mutable std::mutex d_mutex;
    Receiver d_receiver;
    pmt::pmt_t d_port;
    size_t d_max_queued;
    uint64_t d_buffer_items; ///< threads wait for each other at the end of a call
    capture_timeline d_timeline;
    uint64_t d_pushed = 0;
    int d_held = 0; ///< items that were decoded but not consumed: see end_of_stream.h
};

} // namespace gr::softfec
