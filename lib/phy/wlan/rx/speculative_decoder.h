// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/worker_pool.h"
#include "phy/wlan/rx/packet_decoder.h"

namespace gr::softfec::wlan {

/// How far the search of a channel has come.
struct search_state {
    packet_detector scan;
    std::optional<detection> found{};
    bool hears_dsss = false;
    int64_t next_dsss_look = 0;
    std::optional<synchronisation> last_tried{};
    int64_t needed = 0; ///< the samples that the next step waits for
};

/// Decodes the data of packets in other threads, while the search goes on behind them as if they
/// were sound. Where one is not, the search must go back to it. The samples must stay as they are
/// until all packets have been collected.
class speculative_decoder
{
public:
    /// The transform is that of the searching thread.
    speculative_decoder(const antennas& input, fourier_transform& transform,
                        receiver_settings settings, worker_pool& pool)
        : d_input(input), d_transform(transform), d_settings(std::move(settings)), d_pool(pool)
    {
    }

    /// Tuned: the packets that are worth having under way.
    size_t capacity() const { return std::min<size_t>(4 * d_pool.threads(), 64); }

    /// Returns the packet's end, unless its header stops it.
    std::optional<int64_t> take(const synchronisation& sync, const search_state& search);

    /// Appends the frames of the oldest packets until so many are left, and counts those. At one
    /// that is not sound, it drops all the rest, and returns the search as it was there.
    const search_state* collect(size_t left, std::vector<frame>& frames, uint64_t& packets);

private:
    struct task {
        task(const antennas& input, fourier_transform& transform, const receiver_settings& settings)
            : decoder(input, transform, settings)
        {
        }

        packet_decoder decoder;
        std::optional<search_state> search;
        std::future<void> job;
        bool is_sound = false;
        std::vector<frame> frames;
    };

    void finish(task& one);
    task& release_oldest();

    const antennas& d_input;
    fourier_transform& d_transform;
    receiver_settings d_settings;
    worker_pool& d_pool;
    std::deque<task> d_tasks;
    std::vector<task*> d_idle;
    std::deque<task*> d_busy;

    // A transform is slow to make, so the jobs borrow them.
    std::mutex d_mutex;
    std::vector<std::unique_ptr<fourier_transform>> d_spare_transforms;
};

} // namespace gr::softfec::wlan
