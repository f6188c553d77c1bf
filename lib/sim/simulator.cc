// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/sim/simulator.h>

#include "base/arithmetic.h"
#include "base/random.h"
#include "base/reject.h"

#include <gnuradio/softfec/channel/channel.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <future>
#include <map>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>

namespace gr::softfec::sim {
namespace {

struct frame_result {
    uint32_t bit_errors;
    uint32_t iterations;
};
using batch_result = std::vector<frame_result>;

/// Hands out batches, and counts their results in order, whatever order they come back in.
class ledger
{
public:
    ledger(uint64_t first_frame, size_t batch_frames, const limits& stop)
        : d_first_frame(first_frame), d_batch_frames(batch_frames), d_stop(stop),
          d_next_to_run(first_frame / batch_frames), d_next_to_count(d_next_to_run)
    {
    }

    /// The next batch and how many of its frames are wanted; none when the run is over.
    std::pair<uint64_t, size_t> claim()
    {
        const std::lock_guard lock(d_mutex);
        const uint64_t start = d_next_to_run * d_batch_frames;
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - d_started;
        const bool late = start > d_first_frame && elapsed.count() >= d_stop.seconds;
        const uint64_t wanted = excess(d_stop.frames, excess(start, d_first_frame));
        if (late || wanted == 0 || reached_limit())
            return {0, 0};
        const uint64_t before_first = excess(d_first_frame, start);
        return {d_next_to_run++, before_first + std::min(wanted, d_batch_frames - before_first)};
    }

    void record(uint64_t batch, batch_result result)
    {
        const std::lock_guard lock(d_mutex);
        d_waiting.emplace(batch, std::move(result));
        while (const auto ready = d_waiting.extract(d_next_to_count)) {
            const size_t first = excess(d_first_frame, d_next_to_count++ * d_batch_frames);
            for (size_t i = first; i < ready.mapped().size() && !reached_limit(); ++i)
                count(ready.mapped()[i]);
        }
    }

    /// Lets the other workers end.
    void abandon()
    {
        const std::lock_guard lock(d_mutex);
        d_stop.frames = 0;
    }

    const tally& total() const { return d_total; }

private:
    bool reached_limit() const { return d_total.frame_errors >= d_stop.frame_errors; }

    void count(const frame_result& frame)
    {
        ++d_total.frames;
        d_total.frame_errors += frame.bit_errors != 0 ? 1 : 0;
        d_total.bit_errors += frame.bit_errors;
        d_total.squared_bit_errors += uint64_t{frame.bit_errors} * frame.bit_errors;
        d_total.iterations += frame.iterations;
    }

    const uint64_t d_first_frame;
    const uint64_t d_batch_frames;
    const std::chrono::steady_clock::time_point d_started = std::chrono::steady_clock::now();
    limits d_stop;
    std::mutex d_mutex;
    uint64_t d_next_to_run;
    uint64_t d_next_to_count;
    std::map<uint64_t, batch_result> d_waiting;
    tally d_total;
};

/// Fills whole groups of 64.
void draw_bits(random_generator random, uint8_t* bits, size_t count)
{
    for (size_t first = 0; first < count; first += 64) {
        const uint64_t word = random.next();
        for (size_t shift = 0; shift < 8; ++shift) {
            const uint64_t eight = word >> shift & 0x0101010101010101;
            std::memcpy(bits + first + 8 * shift, &eight, sizeof eight);
        }
    }
}

uint32_t differences(const uint8_t* a, const uint8_t* b, size_t count)
{
    uint32_t sum = 0;
    if (std::memcmp(a, b, count) != 0)
        for (size_t i = 0; i < count; ++i)
            sum += a[i] != b[i] ? 1 : 0;
    return sum;
}

/// Enough to refill a decoder's lanes, and at most about 16 million bits. Saved results depend on
/// this, so it must not change, and cannot follow the processor.
size_t batch_size_for(size_t message_bits)
{
    const size_t usual = std::clamp<size_t>((size_t{1} << 18) / message_bits, 64, 1024);
    return std::clamp<size_t>((size_t{1} << 24) / message_bits, 1, usual);
}

/// Equal parts of at least the preferred size: a small rest would leave a decoder's lanes empty.
size_t slice_for(size_t frames, size_t preferred)
{
    return divide_up(frames, frames / std::clamp<size_t>(preferred, 1, frames));
}

} // namespace

class simulator::worker
{
public:
    worker(std::shared_ptr<scheme> link, const fading_settings& fading, size_t frames)
        : d_scheme(std::move(link)), d_channel({{fading}}, 0, 0),
          d_slice(slice_for(frames, d_scheme->preferred_frames())),
          d_messages(round_up(frames * d_scheme->message_bits(), 64)), d_decoded(d_messages.size()),
          d_faded(fading.model != fading_model::none), d_status(frames)
    {
    }

    void work(double ebn0_db, uint64_t seed, ledger& book)
    {
        d_channel.set_noise_variance(
            static_cast<float>(std::pow(10, -ebn0_db / 10) / d_scheme->spectral_efficiency()));
        try {
            for (auto job = book.claim(); job.second != 0; job = book.claim())
                book.record(job.first, run_batch(derive_seed(seed, job.first), job.second));
        } catch (...) {
            book.abandon();
            throw;
        }
    }

private:
    batch_result run_batch(uint64_t seed, size_t frames)
    {
        const size_t k = d_scheme->message_bits();
        draw_bits(random_generator(derive_seed(seed, 0)), d_messages.data(), frames * k);
        d_channel.reseed(derive_seed(seed, 1));
        const channel_step step = [this](std::complex<float>* symbols, size_t count) {
            d_gains.resize(d_faded ? count : 0);
            std::complex<float>* gains = d_faded ? d_gains.data() : nullptr;
            d_channel.apply(symbols, count, symbols, gains);
            return gains;
        };
        for (size_t first = 0; first < frames; first += d_slice)
            d_scheme->exchange(&d_messages[first * k], std::min(d_slice, frames - first), step,
                               d_channel.noise_variance(),
                               {&d_decoded[first * k], &d_status[first]});

        batch_result result(frames);
        for (size_t frame = 0; frame < frames; ++frame)
            result[frame] = {differences(&d_messages[frame * k], &d_decoded[frame * k], k),
                             static_cast<uint32_t>(d_status[frame].iterations)};
        return result;
    }

    std::shared_ptr<scheme> d_scheme;
    channel d_channel;
    size_t d_slice; ///< frames that go through the chain together
    std::vector<uint8_t> d_messages;
    std::vector<uint8_t> d_decoded;
    bool d_faded;
    std::vector<std::complex<float>> d_gains;
    std::vector<decode_status> d_status;
};

simulator::simulator(const std::vector<std::shared_ptr<scheme>>& schemes,
                     const fading_settings& fading, uint64_t seed)
    : d_seed(seed)
{
    const std::set distinct(schemes.begin(), schemes.end());
    if (schemes.empty() || distinct.size() != schemes.size() || distinct.count(nullptr) != 0)
        reject("the simulator needs a scheme of its own for each worker");
    d_batch_frames = batch_size_for(schemes.front()->message_bits());
    // A fixed start would make every batch replay the same fade.
    fading_settings seeded = fading;
    seeded.start.reset();
    for (const auto& link : schemes)
        d_workers.push_back(std::make_unique<worker>(link, seeded, d_batch_frames));
}

simulator::~simulator() = default;

tally simulator::run(double ebn0_db, uint64_t first_frame, const limits& stop)
{
    require_range("Eb/N0 in dB", ebn0_db, -100.0, 100.0);
    const uint64_t point_seed = derive_seed(d_seed, std::llround(ebn0_db * 1e6));
    ledger book(first_frame, d_batch_frames, stop);
    std::vector<std::future<void>> threads;
    threads.reserve(d_workers.size());
    try {
        for (const auto& one : d_workers)
            threads.push_back(std::async(std::launch::async, &worker::work, one.get(), ebn0_db,
                                         point_seed, std::ref(book)));
    } catch (const std::system_error&) {
        book.abandon();
        throw;
    }
    for (auto& thread : threads)
        thread.get();
    return book.total();
}

} // namespace gr::softfec::sim
