// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/frame_sink.h>

#include "blocks/files/json_writer.h"
#include "blocks/flow/frame_pdu.h"

#include <utility>

namespace gr::softfec {
namespace {

class frame_collector_impl : public frame_collector
{
public:
    explicit frame_collector_impl(bool with_vectors)
        : gr::block("frame_collector", no_streams(), no_streams()), d_with_vectors(with_vectors)
    {
        // With no handler, the scheduler would drop frames from a long queue.
        message_port_register_in(frames_port());
        set_msg_handler(frames_port(), [this](const pmt::pmt_t& pdu) { keep_queue(pdu, true); });
    }

    /// The scheduler can see the sender's "done" before its last frames.
    bool stop() override
    {
        keep_queue(delete_head_nowait(frames_port()), false);
        return true;
    }

    std::vector<record> take() override
    {
        const boost::lock_guard lock(d_mutex);
        d_taken.notify_all();
        return std::exchange(d_records, {});
    }

private:
    void keep_queue(pmt::pmt_t pdu, bool may_wait)
    {
        constexpr size_t max_kept = 2048;
        for (; pdu; pdu = delete_head_nowait(frames_port())) {
            record next{json_line_of(pdu, d_with_vectors), bytes_of(pdu)};
            boost::unique_lock lock(d_mutex);
            d_records.push_back(std::move(next));
            while (may_wait && d_records.size() >= max_kept)
                d_taken.wait(lock); // the flowgraph's stop interrupts this
        }
    }

    bool d_with_vectors;
    boost::mutex d_mutex;
    boost::condition_variable d_taken;
    std::vector<record> d_records;
};

} // namespace

frame_collector::sptr frame_collector::make()
{
    return gnuradio::make_block_sptr<frame_collector_impl>(false);
}

frame_collector::sptr frame_collector::make_with_vectors()
{
    return gnuradio::make_block_sptr<frame_collector_impl>(true);
}

} // namespace gr::softfec
