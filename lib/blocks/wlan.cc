// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/wlan.h>

#include "blocks/end_of_stream.h"
#include "blocks/frame_pdu.h"
#include "common/reject.h"

#include <gnuradio/block_registry.h>
#include <gnuradio/softfec/wlan/transmitter.h>

#include <deque>
#include <mutex>
#include <thread>

namespace gr::softfec {
namespace {

class wlan_receiver_c_impl : public wlan_receiver_c
{
public:
    wlan_receiver_c_impl(const wlan::receiver_settings& settings, size_t max_queued_frames)
        : gr::block("wlan_receiver", io_signature::make(1, 1, sizeof(gr_complex)),
                    io_signature::make(0, 0, 0)),
          d_receiver(settings), d_max_queued(max_queued_frames)
    {
        message_port_register_out(frames_port());
        // The scheduler sizes the input buffer from this; a large one saves thread switches.
        set_relative_rate(1, 32768);
    }

    bool start() override
    {
        set_relative_rate(1, 1);
        return true;
    }

    std::map<std::string, uint64_t> counters() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_receiver.counters();
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = upstream_is_done(*this) ? 1 : d_held + 1;
    }

    int general_work(int /*noutput_items*/, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& /*output_items*/) override
    {
        const int offered = ninput_items[0];
        const bool last = input_ends_after(*this, offered);
        const auto* fresh = static_cast<const gr_complex*>(input_items[0]) + d_held;
        publish([&] { return d_receiver.push(fresh, offered - d_held); });
        if (last)
            publish([&] { return d_receiver.flush(); });
        d_held = last ? 0 : 1;
        consume_each(offered - d_held);
        wait_for_subscribers();
        return 0;
    }

private:
    template <class Step>
    void publish(const Step& step)
    {
        std::unique_lock lock(d_mutex);
        const std::vector<wlan::frame> frames = step();
        lock.unlock();
        for (const wlan::frame& frame : frames)
            message_port_pub(frames_port(), to_pdu(frame));
    }

    void wait_for_subscribers()
    {
        if (d_max_queued == 0)
            return;
        for (auto list = message_subscribers(frames_port()); pmt::is_pair(list);
             list = pmt::cdr(list)) {
            const auto subscriber = global_block_registry.block_lookup(pmt::caar(list));
            while (subscriber->nmsgs(pmt::cdar(list)) > d_max_queued) {
                boost::this_thread::interruption_point(); // how the flowgraph is stopped
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            }
        }
    }

    mutable std::mutex d_mutex;
    wlan::receiver d_receiver;
    size_t d_max_queued;
    int d_held = 0; ///< items that were decoded but not consumed: see end_of_stream.h
};

class wlan_transmitter_c_impl : public wlan_transmitter_c
{
public:
    wlan_transmitter_c_impl(const wlan::packet_mode& mode, bool append_fcs, size_t gap,
                            float amplitude)
        : gr::block("wlan_transmitter", io_signature::make(0, 0, 0),
                    io_signature::make(1, 1, sizeof(gr_complex))),
          d_mode(mode), d_append_fcs(append_fcs), d_gap(gap), d_amplitude(amplitude)
    {
        validate(mode);
        require_range("the gap", gap, 0, 20000000);
        require_positive("the amplitude", amplitude);
        message_port_register_in(frames_port());
        set_msg_handler(frames_port(), [this](const pmt::pmt_t& pdu) { d_waiting.push_back(pdu); });
    }

    int general_work(int noutput_items, gr_vector_int& /*ninput_items*/,
                     gr_vector_const_void_star& /*input_items*/,
                     gr_vector_void_star& output_items) override
    {
        // The scheduler can see the sender's "done" before its last frames.
        while (const pmt::pmt_t pdu = delete_head_nowait(frames_port()))
            d_waiting.push_back(pdu);
        for (; d_sent == d_burst.size() && !d_waiting.empty(); d_waiting.pop_front())
            begin_burst(d_waiting.front());
        if (d_sent == d_burst.size())
            return finished() ? WORK_DONE : 0;

        const size_t count = std::min<size_t>(noutput_items, d_burst.size() - d_sent);
        std::transform(&d_burst[d_sent], &d_burst[d_sent] + count,
                       static_cast<gr_complex*>(output_items[0]),
                       [this](gr_complex value) { return value * d_amplitude; });
        d_sent += count;
        return static_cast<int>(count);
    }

private:
    void begin_burst(const pmt::pmt_t& pdu)
    {
        try {
            const wlan::byte_string bytes = bytes_of(pdu);
            d_burst = d_transmitter.transmit({d_append_fcs ? wlan::with_fcs(bytes) : bytes},
                                             mode_of(pdu, d_mode));
        } catch (const std::logic_error& error) {
            d_logger->error("frame not sent: {}", error.what());
            return;
        }
        d_burst.resize(d_burst.size() + d_gap);
        d_sent = 0;
        add_item_tag(0, nitems_written(0), pmt::mp("packet_len"),
                     pmt::from_long(static_cast<long>(d_burst.size())));
    }

    wlan::transmitter d_transmitter;
    wlan::packet_mode d_mode;
    bool d_append_fcs;
    size_t d_gap;
    float d_amplitude;
    std::deque<pmt::pmt_t> d_waiting;
    std::vector<gr_complex> d_burst;
    size_t d_sent = 0;
};

} // namespace

wlan_receiver_c::sptr wlan_receiver_c::make(const wlan::receiver_settings& settings,
                                            size_t max_queued_frames)
{
    return gnuradio::make_block_sptr<wlan_receiver_c_impl>(settings, max_queued_frames);
}

wlan_transmitter_c::sptr wlan_transmitter_c::make(const wlan::packet_mode& mode, bool append_fcs,
                                                  size_t gap, float amplitude)
{
    return gnuradio::make_block_sptr<wlan_transmitter_c_impl>(mode, append_fcs, gap, amplitude);
}

} // namespace gr::softfec
