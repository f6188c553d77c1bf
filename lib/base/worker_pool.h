// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace gr::softfec {

/// Threads that help their caller. They start with the first job, and so on the caller's cores.
class worker_pool
{
public:
    static constexpr int max_threads = 256;

    /// The caller counts among the threads.
    explicit worker_pool(int threads);
    worker_pool(const worker_pool&) = delete;
    worker_pool& operator=(const worker_pool&) = delete;
    ~worker_pool();

    size_t threads() const { return d_threads; }

    std::future<void> start(std::function<void()> job);

    /// Does queued jobs until that one has ended.
    void wait(const std::future<void>& job);

    /// Calls job(0) to job(count - 1) side by side. If any throws, this throws when all have ended.
    void run(size_t count, const std::function<void(size_t)>& job);

private:
    bool run_next(std::unique_lock<std::mutex>& lock);

    size_t d_threads;
    std::mutex d_mutex;
    std::condition_variable d_has_news;
    std::deque<std::packaged_task<void()>> d_queue;
    bool d_is_closing = false;
    std::vector<std::thread> d_helpers;
};

} // namespace gr::softfec
