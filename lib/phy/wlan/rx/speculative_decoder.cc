// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/speculative_decoder.h"

#include <iterator>

namespace gr::softfec::wlan {

std::optional<int64_t> speculative_decoder::take(const synchronisation& sync,
                                                 const search_state& search)
{
    if (d_idle.empty())
        d_idle.push_back(&d_tasks.emplace_back(d_input, d_transform, d_settings));
    task& one = *d_idle.back();
    const std::optional<int64_t> end = one.decoder.decode_header(sync, d_transform);
    if (!end)
        return std::nullopt;
    d_idle.pop_back();
    d_busy.push_back(&one);
    one.search = search;
    one.frames.clear();
    one.job = d_pool.start([this, &one] { finish(one); });
    return end;
}

void speculative_decoder::finish(task& one)
{
    std::unique_lock lock(d_mutex);
    if (d_spare_transforms.empty())
        d_spare_transforms.push_back(std::make_unique<fourier_transform>());
    std::unique_ptr<fourier_transform> transform = std::move(d_spare_transforms.back());
    d_spare_transforms.pop_back();
    lock.unlock();
    one.is_sound = one.decoder.finish(*transform, one.frames);
    lock.lock();
    d_spare_transforms.push_back(std::move(transform));
}

speculative_decoder::task& speculative_decoder::release_oldest()
{
    task& one = *d_busy.front();
    d_busy.pop_front();
    d_idle.push_back(&one);
    d_pool.wait(one.job);
    one.job.get();
    return one;
}

const search_state* speculative_decoder::collect(size_t left, std::vector<frame>& frames,
                                                 uint64_t& packets)
{
    for (; d_busy.size() > left; ++packets) {
        task& one = release_oldest();
        if (!one.is_sound) {
            while (!d_busy.empty())
                release_oldest();
            return &*one.search;
        }
        frames.insert(frames.end(), std::make_move_iterator(one.frames.begin()),
                      std::make_move_iterator(one.frames.end()));
    }
    return nullptr;
}

} // namespace gr::softfec::wlan
