// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/radio/radio_source.h"

#include "base/reject.h"
#include "blocks/flow/capture_tags.h"
#include "blocks/flow/frame_pdu.h"
#include "blocks/radio/radio_feed.h"
#include "dsp/samples.h"

#include <algorithm>
#include <chrono>
#include <thread>

namespace gr::softfec {
namespace {

/// Waits are counted in slices, so that the time for which a process was suspended is no silence.
constexpr int slices_per_second = 20;
constexpr std::chrono::milliseconds slice(1000 / slices_per_second);

constexpr int max_silent_seconds = 2;
constexpr int max_starting_seconds = 10; ///< some radios calibrate then
constexpr int max_stopping_seconds = 3;

class radio_source_impl : public radio_source
{
public:
    explicit radio_source_impl(std::shared_ptr<radio_feed> feed)
        : gr::sync_block(
              "radio_source", no_streams(),
              io_signature::make(1, static_cast<int>(feed->channels()), sizeof(gr_complex))),
          d_feed(std::move(feed))
    {
    }

    bool start() override
    {
        d_thread = std::thread([feed = d_feed] { feed->run(); });
        return true;
    }

    bool stop() override
    {
        finish();
        std::unique_lock lock(d_feed->mutex);
        const std::chrono::seconds patience(d_feed->failure.empty() ? max_stopping_seconds : 1);
        if (d_feed->changed.wait_for(lock, patience, [&] { return d_feed->has_stopped; })) {
            lock.unlock();
            d_thread.join();
        } else {
            d_feed->fail("it would not stop: its driver does not answer");
            d_thread.detach();
        }
        return true;
    }

    int work(int noutput_items, gr_vector_const_void_star& /*input_items*/,
             gr_vector_void_star& output_items) override
    {
        const auto room = static_cast<size_t>(noutput_items);
        size_t filled = 0;
        while (filled < room && (d_chunk || (d_chunk = next_chunk(filled == 0)))) {
            if (d_used == 0 && d_chunk->follows_gap)
                add_item_tag(0, nitems_written(0) + filled, time_key(),
                             to_time_tuple(d_chunk->time_ns));
            const size_t count = std::min(room - filled, d_chunk->count - d_used);
            const size_t channels = d_feed->channels();
            for (size_t port = 0; port < output_items.size(); ++port)
                copy_channel(&d_chunk->samples[d_used * channels], channels, port, count,
                             static_cast<gr_complex*>(output_items[port]) + filled);
            filled += count;
            d_used = (d_used + count) % d_chunk->count;
            if (d_used == 0)
                d_chunk = nullptr;
        }
        return filled == 0 ? WORK_DONE : static_cast<int>(filled);
    }

    void finish() override
    {
        const std::lock_guard lock(d_feed->mutex);
        d_feed->must_stop = true;
        d_feed->changed.notify_all();
    }

    std::shared_ptr<const chunk> next_recorded() override
    {
        std::unique_lock lock(d_feed->mutex);
        d_feed->changed.wait(
            lock, [&] { return d_feed->has_ended || d_feed->for_recorder.samples != 0; });
        return d_feed->for_recorder.pop();
    }

    uint64_t samples() const override { return locked(d_feed->samples); }
    uint64_t overflows() const override { return locked(d_feed->overflows); }
    std::string failure() const override { return locked(d_feed->failure); }

private:
    template <class Value>
    Value locked(const Value& value) const
    {
        const std::lock_guard lock(d_feed->mutex);
        return value;
    }

    std::shared_ptr<const chunk> next_chunk(bool must_wait)
    {
        std::unique_lock lock(d_feed->mutex);
        const auto has_news = [&] {
            return d_feed->has_ended || d_feed->for_receiver.samples != 0;
        };
        for (int starting = 0, silent = 0;
             must_wait && !d_feed->changed.wait_for(lock, slice, has_news);) {
            boost::this_thread::interruption_point();
            ++(d_feed->has_started ? silent : starting);
            if (starting > max_starting_seconds * slices_per_second)
                d_feed->fail("it would not start: its driver does not answer");
            if (silent > max_silent_seconds * slices_per_second)
                d_feed->fail(silence());
        }
        if (d_feed->for_receiver.is_full())
            d_feed->changed.notify_all();
        return d_feed->for_receiver.pop();
    }

    std::string silence() const
    {
        const std::string complaint = d_feed->complaint();
        return "it timed out: no samples came for " + std::to_string(max_silent_seconds) + " s" +
               (complaint.empty() ? "" : " (" + complaint + ")");
    }

    std::shared_ptr<radio_feed> d_feed;
    std::thread d_thread;
    std::shared_ptr<const chunk> d_chunk;
    size_t d_used = 0;
};

} // namespace

radio_source::sptr radio_source::make(const basic_block_sptr& device, double rate,
                                      uint64_t max_samples, bool is_recorded)
{
    require_range("the radio's sample rate", rate, 1.0, 1e10);
    return gnuradio::make_block_sptr<radio_source_impl>(
        std::make_shared<radio_feed>(device, rate, max_samples, is_recorded));
}

} // namespace gr::softfec
