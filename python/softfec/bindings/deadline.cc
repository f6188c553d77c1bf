// SPDX-License-Identifier: GPL-3.0-or-later
// Python acts on Ctrl-C only between its own steps. It cannot while a library holds its lock, or
// while a write waits for a reader. A thread that needs no such lock therefore ends the process.

#include "files.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <filesystem>
#include <mutex>
#include <set>
#include <system_error>
#include <thread>
#include <utility>

namespace gr::softfec::python {
namespace {

class interrupt_deadline
{
public:
    /// `signals` is the reading end of Python's wakeup pipe. Closing the other end ends the watch.
    interrupt_deadline(int signals, double seconds, std::string last_words)
        : d_signals(signals), d_grace(seconds), d_last_words(std::move(last_words)),
          d_thread([this] { watch(); })
    {
    }

    interrupt_deadline(const interrupt_deadline&) = delete;
    interrupt_deadline& operator=(const interrupt_deadline&) = delete;

    ~interrupt_deadline()
    {
        d_thread.join();
        ::close(d_signals);
    }

    void hold(bool is_held) { d_holds += is_held ? 1 : -1; }

    void remove_at_end(const std::string& path)
    {
        const std::lock_guard lock(d_mutex);
        d_leftovers.insert(path);
    }

private:
    using clock = std::chrono::steady_clock;
    using duration = std::chrono::duration<double>;
    using moment = std::chrono::time_point<clock, duration>;

    /// For the closing messages.
    static constexpr duration grace_after_hold{0.5};
    static constexpr int slice_milliseconds = 50;

    void watch()
    {
        std::optional<moment> deadline;
        while (!deadline || clock::now() < *deadline) {
            pollfd input{d_signals, POLLIN, 0};
            if (::poll(&input, 1, deadline ? slice_milliseconds : -1) > 0) {
                uint8_t number = 0;
                if (const ssize_t got = ::read(d_signals, &number, 1);
                    got == 0 || (got < 0 && errno != EINTR))
                    return;
                if (!deadline && (number == SIGINT || number == SIGTERM))
                    deadline = clock::now() + d_grace;
            }
            if (deadline && d_holds > 0)
                deadline = std::max<moment>(*deadline, clock::now() + grace_after_hold);
        }
        end_process();
    }

    [[noreturn]] void end_process()
    {
        const std::lock_guard lock(d_mutex);
        std::error_code ignored;
        for (const std::string& path : d_leftovers)
            std::filesystem::remove_all(path, ignored);
        // Standard error may be the very pipe that is full.
        if (pollfd output{STDERR_FILENO, POLLOUT, 0}; ::poll(&output, 1, 0) > 0) {
            [[maybe_unused]] const ssize_t written =
                ::write(STDERR_FILENO, d_last_words.data(), d_last_words.size());
        }
        ::_exit(1);
    }

    int d_signals;
    duration d_grace;
    std::string d_last_words;
    std::atomic<int> d_holds = 0;
    std::mutex d_mutex;
    std::set<std::string> d_leftovers;
    std::thread d_thread;
};

} // namespace

void bind_deadline(py::module_& module)
{
    py::class_<interrupt_deadline>(module, "interrupt_deadline")
        .def(py::init<int, double, std::string>())
        .def("hold", &interrupt_deadline::hold)
        .def("remove_at_end", &interrupt_deadline::remove_at_end);
}

} // namespace gr::softfec::python
