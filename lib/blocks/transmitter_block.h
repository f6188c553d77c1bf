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
    transmitter_block(size_t gap, float amplitude, int outputs = 1)
        : block_with_inbox(frames_port()), d_gap(gap), d_amplitude(amplitude), d_outputs(outputs)
    {
        require_range("the gap", gap, 0, 20000000);
        require_positive("the amplitude", amplitude);
        this->set_output_signature(io_signature::make(outputs, outputs, sizeof(gr_complex)));
        this->set_msg_handler(frames_port(), [this](const pmt::pmt_t& pdu) { d_inbox.add(pdu); });
    }

    int general_work(int noutput_items, gr_vector_int& /*ninput_items*/,
                     gr_vector_const_void_star& /*input_items*/,
                     gr_vector_void_star& output_items) override
    {
        // The scheduler can see the sender's "done" before its last frames.
        d_inbox.collect();
        for (pmt::pmt_t pdu; d_sent == d_length && (pdu = d_inbox.take());)
            begin_burst(pdu);
        if (d_sent == d_length && this->finished())
            if (const std::vector<gr_complex> last = last_burst(); !last.empty())
                send(last, d_amplitude);
        if (d_sent == d_length)
            return this->finished() ? gr::block::WORK_DONE : 0;

        const size_t count = std::min<size_t>(noutput_items, d_length - d_sent);
        for (size_t port = 0; port < d_outputs; ++port)
            std::copy_n(&d_burst[port * d_length + d_sent], count,
                        static_cast<gr_complex*>(output_items[port]));
        d_sent += count;
        return static_cast<int>(count);
    }

private:
    /// With unit mean power, for one output after the other. It throws std::logic_error for a PDU
    /// that cannot be sent.
    virtual std::vector<gr_complex> burst_of(const pmt::pmt_t& pdu) = 0;

    /// What is still held back when no more PDUs will come.
    virtual std::vector<gr_complex> last_burst() { return {}; }

    void begin_burst(const pmt::pmt_t& pdu)
    {
        try {
            const pmt::pmt_t given = pdu_metadata(pdu)["amplitude"];
            const float amplitude = given ? pmt::to_float(given) : d_amplitude;
            require_positive("the amplitude", amplitude);
            if (const std::vector<gr_complex> burst = burst_of(pdu); !burst.empty())
                send(burst, amplitude);
        } catch (const std::logic_error& error) {
            this->d_logger->error("frame not sent: {}", error.what());
        }
    }

    void send(const std::vector<gr_complex>& burst, float amplitude)
    {
        const size_t each = burst.size() / d_outputs;
        d_length = each + d_gap;
        d_sent = 0;
        d_burst.assign(d_outputs * d_length, 0);
        for (unsigned port = 0; port < d_outputs; ++port) {
            std::transform(&burst[port * each], &burst[port * each] + each,
                           &d_burst[port * d_length],
                           [amplitude](gr_complex value) { return amplitude * value; });
            this->add_item_tag(port, this->nitems_written(port), pmt::mp("packet_len"),
                               pmt::from_long(static_cast<long>(d_length)));
        }
    }

    size_t d_gap;
    float d_amplitude;
    size_t d_outputs;
    std::vector<gr_complex> d_burst;
    size_t d_length = 0; ///< on each output, with the gap
    size_t d_sent = 0;
};

} // namespace gr::softfec
