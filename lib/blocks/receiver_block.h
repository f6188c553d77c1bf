// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/capture_tags.h"

#include <gnuradio/block.h>

#include <algorithm>
#include <cstdint>
#include <mutex>

namespace gr::softfec {

/// Feeds samples to a receiver, and publishes what it returns with the time of its samples. The
/// class that derives from this one constructs gr::block. With several inputs, the stream ends with
/// the shortest.
class receiver_block : public virtual gr::block
{
public:
    receiver_block(pmt::pmt_t port, size_t max_queued, int threads);

    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

protected:
    /// `receive` and `flush` run under this lock.
    std::unique_lock<std::mutex> lock() const { return std::unique_lock(d_mutex); }

    template <class Result, class ToPdu>
    static std::vector<pmt::pmt_t> pdus_of(const std::vector<Result>& results, const ToPdu& to_pdu)
    {
        std::vector<pmt::pmt_t> pdus(results.size());
        std::transform(results.begin(), results.end(), pdus.begin(), to_pdu);
        return pdus;
    }

private:
    virtual std::vector<pmt::pmt_t> receive(const std::vector<const gr_complex*>& samples,
                                            size_t count) = 0;
    virtual std::vector<pmt::pmt_t> flush() = 0;

    void ask_for_large_buffer();
    void note_tags(int offered);

    mutable std::mutex d_mutex;
    pmt::pmt_t d_port;
    size_t d_max_queued;
    uint64_t d_buffer_items; ///< threads wait for each other at the end of a call
    capture_timeline d_timeline;
    uint64_t d_pushed = 0;
    int d_held = 0; ///< items that were decoded but not consumed: see end_of_stream.h
};

} // namespace gr::softfec
