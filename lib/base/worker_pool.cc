// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/worker_pool.h"

#include "base/reject.h"

#include <chrono>
#include <system_error>
#include <utility>

namespace gr::softfec {

worker_pool::worker_pool(int threads) : d_threads(threads)
{
    require_range("threads", threads, 1, max_threads);
}

worker_pool::~worker_pool()
{
    {
        const std::lock_guard lock(d_mutex);
        d_is_closing = true;
    }
    d_has_news.notify_all();
    for (std::thread& helper : d_helpers)
        helper.join();
}

bool worker_pool::run_next(std::unique_lock<std::mutex>& lock)
{
    if (d_queue.empty())
        return false;
    std::packaged_task<void()> job = std::move(d_queue.front());
    d_queue.pop_front();
    lock.unlock();
    job();
    lock.lock();
    return true;
}

std::future<void> worker_pool::start(std::function<void()> job)
{
    std::unique_lock lock(d_mutex);
    try {
        if (d_helpers.size() + 1 < d_threads)
            d_helpers.emplace_back([this] {
                for (std::unique_lock own(d_mutex); !d_is_closing;)
                    if (!run_next(own))
                        d_has_news.wait(own);
            });
    } catch (const std::system_error&) {
        // The system has no more threads. Those that there are do the job, or else the caller.
    }
    std::future<void> result = d_queue.emplace_back(std::move(job)).get_future();
    lock.unlock();
    d_has_news.notify_one();
    return result;
}

void worker_pool::wait(const std::future<void>& job)
{
    const auto has_ended = [&] {
        return job.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    };
    for (std::unique_lock lock(d_mutex); !has_ended() && run_next(lock);) {
    }
    job.wait();
}

void worker_pool::run(size_t count, const std::function<void(size_t)>& job)
{
    if (d_threads == 1 || count == 1) {
        for (size_t index = 0; index < count; ++index)
            job(index);
        return;
    }
    std::vector<std::future<void>> results;
    results.reserve(count);
    for (size_t index = 0; index < count; ++index)
        results.push_back(start([&job, index] { job(index); }));
    for (const auto& result : results)
        wait(result);
    for (auto& result : results)
        result.get();
}

} // namespace gr::softfec
