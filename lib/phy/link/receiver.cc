// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/link/receiver.h>

#include "base/reject.h"
#include "base/worker_pool.h"
#include "phy/link/burst_synchroniser.h"
#include "phy/link/payload_decoder.h"

#include <atomic>
#include <iterator>

namespace gr::softfec::link {

constexpr size_t cached_slice = 4096;

struct receiver::parts {
    parts(const receiver_settings& settings, double samples_per_symbol)
        : sample_rate(settings.sample_rate), simd(resolve(settings.simd)),
          matched_filter(samples_per_symbol / 2, pulse_filter(samples_per_symbol, simd)),
          bursts(settings.sample_rate / samples_per_symbol, settings.codes, simd),
          pool(settings.threads)
    {
        for (size_t thread = 0; thread < pool.threads(); ++thread)
            payloads.emplace_back(settings);
    }

    /// Threads share the bursts that have gathered, and one of them looks for more meanwhile.
    void decode(std::vector<frame>& frames, const sample* next = nullptr, size_t count = 0)
    {
        std::vector<burst> found = std::exchange(waiting, {});
        std::vector<std::optional<frame>> results(found.size());
        std::atomic<size_t> taken{0};
        pool.run(std::min(found.size() + 1, payloads.size()), [&](size_t thread) {
            if (thread == 0)
                search(next, count);
            for (size_t index; (index = taken++) < found.size();) {
                demap(found[index], simd);
                results[index] = payloads[thread].decode(found[index]);
            }
        });
        for (auto& decoded : results) {
            ++(decoded ? good : bad);
            if (!decoded)
                continue;
            reception& measured = decoded->measured;
            measured.sample =
                std::llround(static_cast<double>(measured.sample) * matched_filter.step());
            measured.samples =
                std::llround(static_cast<double>(measured.samples) * matched_filter.step());
            measured.sample_rate = sample_rate;
            frames.push_back(std::move(*decoded));
        }
    }

    void search(const sample* first, size_t count)
    {
        for (size_t done = 0; done < count; done += cached_slice) {
            matched_filter.push(first + done, std::min(cached_slice, count - done), filtered);
            search_filtered();
        }
    }

    void search_filtered()
    {
        keep(bursts.push(filtered.data(), filtered.size()));
        filtered.clear();
    }

    void keep(std::vector<burst> found)
    {
        waiting.insert(waiting.end(), std::make_move_iterator(found.begin()),
                       std::make_move_iterator(found.end()));
    }

    double sample_rate;
    instruction_set simd;
    resampler matched_filter;
    burst_synchroniser bursts;
    std::deque<payload_decoder> payloads; ///< by thread
    worker_pool pool;
    std::vector<burst> waiting;
    sample_vector filtered;
    uint64_t samples = 0;
    uint64_t good = 0;
    uint64_t bad = 0;
};

receiver::receiver(const receiver_settings& settings)
{
    require_positive("the sample rate", settings.sample_rate);
    const double samples_per_symbol =
        settings.symbol_rate == 0 ? 2 : settings.sample_rate / settings.symbol_rate;
    require_samples_per_symbol(samples_per_symbol);
    d_parts = std::make_unique<parts>(settings, samples_per_symbol);
}

receiver::~receiver() = default;

std::vector<frame> receiver::push(const sample* samples, size_t count)
{
    const size_t slice = d_parts->pool.threads() == 1 ? cached_slice : 16 * cached_slice;
    std::vector<frame> frames;
    for (size_t first = 0; first < count; first += slice)
        d_parts->decode(frames, samples + first, std::min(slice, count - first));
    d_parts->decode(frames);
    d_parts->samples += count;
    return frames;
}

std::vector<frame> receiver::flush()
{
    std::vector<frame> frames;
    d_parts->matched_filter.flush(d_parts->filtered);
    d_parts->search_filtered();
    d_parts->keep(d_parts->bursts.flush());
    d_parts->decode(frames);
    return frames;
}

std::map<std::string, uint64_t> receiver::counters() const
{
    std::map<std::string, uint64_t> counts = d_parts->bursts.counters();
    counts["samples"] = d_parts->samples;
    counts["frames"] = d_parts->good;
    counts["bad_fcs"] = d_parts->bad;
    return counts;
}

} // namespace gr::softfec::link
