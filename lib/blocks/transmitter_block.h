// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/reject.h"
#include "blocks/frame_pdu.h"
#include "blocks/inbox.h"

#include <gnuradio/block.h>

#include <algorithm>

namespace gr::softfec {

/// Turns each PDU of the port "frames" into a tagged burst and a gap. The class that derives from
/// this one constructs gr::block.
template <class Block>
class transmitter_block : public Block, public block_with_inbox
{
public:
    transmitter_block(size_t gap, float amplitude)
        : block_with_inbox(frames_port()), d_gap(gap), d_amplitude(amplitude)
    {
        require_range("the gap", gap, 0, 20000000);
        require_positive("the amplitude", amplitude);
        this->set_output_signature(io_signature::make(1, 1, sizeof(gr_complex)));
        this->set_msg_handler(frames_port(), [this](const pmt::pmt_t& pdu) { d_inbox.add(pdu); });
    }

    int general_work(int noutput_items, gr_vector_int& /*ninput_items*/,
                     gr_vector_const_void_star& /*input_items*/,
                     gr_vector_void_star& output_items) override
    {
        // The scheduler can see the sender's "done" before its last frames.
        d_inbox.collect();
        for (pmt::pmt_t pdu; d_sent == d_burst.size() && (pdu = d_inbox.take());)
            begin_burst(pdu);
        if (d_sent == d_burst.size() && this->finished())
            if (std::vector<gr_complex> last = last_burst(); !last.empty())
                send(std::move(last), d_amplitude);
        if (d_sent == d_burst.size())
            return this->finished() ? gr::block::WORK_DONE : 0;

        const size_t count = std::min<size_t>(noutput_items, d_burst.size() - d_sent);
        std::copy_n(&d_burst[d_sent], count, static_cast<gr_complex*>(output_items[0]));
        d_sent += count;
        return static_cast<int>(count);
    }

private:
    /// With unit mean power. It throws std::logic_error for a PDU that cannot be sent.
    virtual std::vector<gr_complex> burst_of(const pmt::pmt_t& pdu) = 0;

    /// What is still held back when no more PDUs will come.
    virtual std::vector<gr_complex> last_burst() { return {}; }

    void begin_burst(const pmt::pmt_t& pdu)
    {
        try {
            const pmt::pmt_t given = pdu_metadata(pdu)["amplitude"];
            const float amplitude = given ? pmt::to_float(given) : d_amplitude;
            require_positive("the amplitude", amplitude);
            if (std::vector<gr_complex> burst = burst_of(pdu); !burst.empty())
                send(std::move(burst), amplitude);
        } catch (const std::logic_error& error) {
            this->d_logger->error("frame not sent: {}", error.what());
        }
    }

    void send(std::vector<gr_complex> burst, float amplitude)
    {
        d_burst = std::move(burst);
        for (gr_complex& value : d_burst)
            value *= amplitude;
        d_burst.resize(d_burst.size() + d_gap);
        d_sent = 0;
        this->add_item_tag(0, this->nitems_written(0), pmt::mp("packet_len"),
                           pmt::from_long(static_cast<long>(d_burst.size())));
    }

    size_t d_gap;
    float d_amplitude;
    std::vector<gr_complex> d_burst;
    size_t d_sent = 0;
};

} // namespace gr::softfec
