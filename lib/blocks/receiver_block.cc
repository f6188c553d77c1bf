// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/receiver_block.h"

#include "blocks/end_of_stream.h"
#include "blocks/message_flow.h"
#include "blocks/stream_tags.h"

#include <utility>

namespace gr::softfec {

receiver_block::receiver_block(pmt::pmt_t port, size_t max_queued, int threads)
    : d_port(std::move(port)), d_max_queued(max_queued),
      d_buffer_items(threads > 1 ? 1 << 20 : 1 << 15)
{
    message_port_register_out(d_port);
    ask_for_large_buffer();
}

bool receiver_block::start()
{
    set_relative_rate(1, 1);
    d_held = 0;
    return true;
}

bool receiver_block::stop()
{
    ask_for_large_buffer(); // at the next start
    return true;
}

/// The scheduler sizes the input buffer from the rate; a large one saves thread switches.
void receiver_block::ask_for_large_buffer()
{
    set_relative_rate(1, d_buffer_items);
}

void receiver_block::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    for (unsigned port = 0; port < required.size(); ++port)
        required[port] = upstream_is_done(*this, port) ? 1 : d_held + 1;
}

void receiver_block::note_tags(int offered)
{
    std::vector<tag_t> tags;
    const uint64_t first = nitems_read(0) + d_held;
    get_tags_in_range(tags, 0, first, nitems_read(0) + offered);
    sort_by_offset(tags);
    for (const tag_t& tag : tags)
        d_timeline.note(d_pushed + (tag.offset - first), tag);
    d_pushed += offered - d_held;
}

int receiver_block::general_work(int /*noutput_items*/, gr_vector_int& ninput_items,
                                 gr_vector_const_void_star& input_items,
                                 gr_vector_void_star& /*output_items*/)
{
    const int offered = *std::min_element(ninput_items.begin(), ninput_items.end());
    bool last = false;
    std::vector<const gr_complex*> fresh;
    for (unsigned port = 0; port < input_items.size(); ++port) {
        last |= input_ends_after(*this, offered, port);
        fresh.push_back(static_cast<const gr_complex*>(input_items[port]) + d_held);
    }
    note_tags(offered);

    auto held = lock();
    std::vector<pmt::pmt_t> pdus = receive(fresh, offered - d_held);
    if (last)
        for (const pmt::pmt_t& pdu : flush())
            pdus.push_back(pdu);
    held.unlock();
    for (const pmt::pmt_t& pdu : pdus)
        message_port_pub(d_port, d_timeline.stamped(pdu));

    d_held = last ? 0 : 1;
    consume_each(offered - d_held);
    wait_for_subscribers(*this, d_port, d_max_queued);
    return 0;
}

} // namespace gr::softfec
