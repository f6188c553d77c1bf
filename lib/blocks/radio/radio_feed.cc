// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/radio/radio_feed.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <exception>
#include <thread>
#include <utility>

namespace gr::softfec {
namespace {

constexpr double chunk_seconds = 0.002;
constexpr double receiver_queue_seconds = 0.5;
constexpr size_t recorder_queue_bytes = size_t{512} << 20;

/// A clock that is past 2001 was set, by GPS or by its owner; others count from power-up.
constexpr int64_t earliest_utc_ns = 1000000000000000000;

int64_t utc_now_ns()
{
    const auto since_1970 = std::chrono::system_clock::now().time_since_epoch();
    return std::chrono::duration_cast<std::chrono::nanoseconds>(since_1970).count();
}

} // namespace

void radio_feed::queue::push(const std::shared_ptr<const chunk>& next)
{
    samples += next->count;
    chunks.push_back(next);
}

std::shared_ptr<const radio_feed::chunk> radio_feed::queue::pop()
{
    if (chunks.empty())
        return nullptr;
    auto first = std::move(chunks.front());
    chunks.pop_front();
    samples -= first->count;
    return first;
}

radio_feed::radio_feed(const basic_block_sptr& device, double rate, uint64_t max_samples,
                       bool is_recorded)
    : for_receiver{static_cast<size_t>(std::ceil(receiver_queue_seconds * rate))},
      for_recorder{is_recorded ? recorder_queue_bytes / sizeof(gr_complex) : 0}, d_driver(device),
      d_rate(rate), d_max_samples(max_samples),
      d_chunk_samples(static_cast<size_t>(std::ceil(chunk_seconds * rate)))
{
    for_recorder.capacity /= channels();
}

void radio_feed::fail(const std::string& cause)
{
    if (failure.empty())
        failure = cause;
    must_stop = has_ended = true;
    changed.notify_all();
}

void radio_feed::run()
{
    const auto attempt = [&](const char* context, const auto& step, bool& is_over) {
        std::string cause;
        try {
            step();
        } catch (const std::exception& error) {
            cause = context + std::string(error.what());
        }
        hand_over(false);
        const std::lock_guard lock(mutex);
        if (!cause.empty())
            fail(cause);
        is_over = true;
        changed.notify_all();
    };
    attempt(
        "it would not start: ", [&] { d_driver.start(); }, has_started);
    attempt(
        "", [&] { read_to_end(); }, has_ended);
    attempt(
        "it would not stop: ", [&] { d_driver.stop(); }, has_stopped);
}

bool radio_feed::is_wanted() const
{
    const std::lock_guard lock(mutex);
    return !must_stop && d_position < d_max_samples;
}

void radio_feed::read_to_end()
{
    d_scratch.resize(d_driver.transfer_size() * channels());
    while (is_wanted())
        read_once();
}

void radio_feed::read_once()
{
    const auto got = d_driver.read(
        d_scratch.data(), std::min<uint64_t>(d_driver.transfer_size(), d_max_samples - d_position));
    if (got.count == 0) {
        hand_over(true);
        std::this_thread::sleep_for(std::chrono::milliseconds(1)); // an error may return at once
        return;
    }
    if (got.follows_gap) {
        hand_over(false);
        note_gap(got);
    }
    if (d_gathered.samples.empty()) {
        d_gathered = {d_position, time_at(d_position), got.follows_gap, 0, {}};
        d_gathered.samples.reserve(
            got.count < d_chunk_samples ? (d_chunk_samples + got.count) * channels() : 0);
    }
    d_gathered.samples.insert(d_gathered.samples.end(), d_scratch.data(),
                              d_scratch.data() + got.count * channels());
    d_gathered.count += got.count;
    d_position += got.count;
    // Waiting here also serves the early hand-over above.
    if (d_gathered.count >= d_chunk_samples || got.follows_gap)
        hand_over(true);
}

void radio_feed::note_gap(const radio_driver::reading& after)
{
    const bool is_first = d_position == 0;
    const int64_t by_host =
        utc_now_ns() - std::llround(1e9 * static_cast<double>(after.count) / d_rate);
    if (is_first && after.time_ns && *after.time_ns < earliest_utc_ns)
        d_clock_offset_ns = by_host - *after.time_ns;
    const int64_t measured = after.time_ns ? *after.time_ns + d_clock_offset_ns : by_host;
    d_gap_time_ns = is_first ? measured : std::max(measured, time_at(d_position));
    d_gap_position = d_position;
    const std::lock_guard lock(mutex);
    overflows += is_first ? 0 : 1;
}

int64_t radio_feed::time_at(uint64_t position) const
{
    return d_gap_time_ns +
           std::llround(1e9 * static_cast<double>(position - d_gap_position) / d_rate);
}

void radio_feed::hand_over(bool may_wait)
{
    if (d_gathered.samples.empty())
        return;
    const auto next = std::make_shared<const chunk>(std::exchange(d_gathered, {}));
    std::unique_lock lock(mutex);
    if (has_ended)
        return;
    for_receiver.push(next);
    if (!for_recorder.is_full())
        for_recorder.push(next);
    samples += next->count;
    changed.notify_all();
    // Meanwhile the radio overflows, and will say so.
    changed.wait(lock, [&] { return !may_wait || must_stop || !for_receiver.is_full(); });
}

} // namespace gr::softfec
