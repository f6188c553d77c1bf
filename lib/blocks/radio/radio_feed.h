// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/radio/radio_driver.h"
#include "blocks/radio/radio_source.h"

#include <condition_variable>
#include <deque>
#include <mutex>

namespace gr::softfec {

/// The reading half of radio_source. Its thread shares in owning it, so that a driver which never
/// returns can be left behind.
class radio_feed
{
public:
    using chunk = radio_source::chunk;

    struct queue {
        size_t capacity; ///< in samples
        size_t samples = 0;
        std::deque<std::shared_ptr<const chunk>> chunks{};

        bool is_full() const { return samples >= capacity; }
        void push(const std::shared_ptr<const chunk>& next);
        /// Null if it is empty.
        std::shared_ptr<const chunk> pop();
    };

    radio_feed(const basic_block_sptr& device, double rate, uint64_t max_samples, bool is_recorded);

    /// The thread's body: starts the radio, reads it, and stops it.
    void run();

    size_t channels() const { return d_driver.channels(); }
    std::string complaint() const { return d_driver.complaint(); }

    /// Keeps the first failure, and ends the stream. The caller holds the mutex.
    void fail(const std::string& cause);

    /// This guards the public members.
    mutable std::mutex mutex;
    std::condition_variable changed;
    queue for_receiver;
    queue for_recorder;
    bool has_started = false;
    bool must_stop = false;
    bool has_ended = false; ///< no more samples will come
    bool has_stopped = false;
    uint64_t samples = 0;
    uint64_t overflows = 0;
    std::string failure;

private:
    void read_to_end();
    void read_once();
    void note_gap(const radio_driver::reading& after);
    int64_t time_at(uint64_t position) const;
    void hand_over(bool may_wait);
    bool is_wanted() const;

    radio_driver d_driver;
    double d_rate;
    uint64_t d_max_samples;
    size_t d_chunk_samples;
    std::vector<gr_complex> d_scratch;
    chunk d_gathered{};

    uint64_t d_position = 0;
    uint64_t d_gap_position = 0;
    int64_t d_gap_time_ns = 0;
    int64_t d_clock_offset_ns = 0; ///< UTC less the radio's clock
};

} // namespace gr::softfec
