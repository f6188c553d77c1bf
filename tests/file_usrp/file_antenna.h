// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What the test radios for UHD and SoapySDR share: antennas that are files, and their faults. These
// are their device arguments:
//
//     rx=PATH         cf32 samples to receive; silence follows them
//     tx=PATH         where samples go once they have left
//     log=PATH        gets a line for each setting, and for each start and end of a burst
//     overflow_at=N   loses 5000 samples there, and after every N more
//     fail_at=N       after N samples, the radio fails in the way of `fail`
//     fail=HOW        unplugged (it throws), dead (it times out), or stuck (it never returns)
//     no_stream=1     the stream cannot be made
//     no_stop=1       stopping throws
//     buffer=N        the transmitter holds N samples, which leave in real time

#include <algorithm>
#include <atomic>
#include <chrono>
#include <complex>
#include <condition_variable>
#include <deque>
#include <fstream>
#include <functional>
#include <map>
#include <mutex>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace file_radio {

using sample = std::complex<float>;
constexpr size_t packet_samples = 2000;

inline void sleep_seconds(double seconds)
{
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

class options
{
public:
    explicit options(std::map<std::string, std::string> given) : d_given(std::move(given)) {}

    std::string text(const std::string& key) const { return has(key) ? d_given.at(key) : ""; }
    bool has(const std::string& key) const { return d_given.count(key) != 0; }
    double number(const std::string& key, double otherwise) const
    {
        return has(key) ? std::stod(text(key)) : otherwise;
    }
    size_t count(const std::string& key) const { return static_cast<size_t>(number(key, 1e18)); }

    void log(const std::string& line) const
    {
        if (has("log"))
            std::ofstream(text("log"), std::ios::app) << line << '\n';
    }

    void throw_if(const std::string& key, const char* message) const
    {
        if (has(key))
            throw std::runtime_error(message);
    }

    /// Returns only if the failure is a time-out.
    void fail(double timeout) const
    {
        if (text("fail") == "unplugged")
            throw std::runtime_error("usb transfer status: LIBUSB_TRANSFER_NO_DEVICE");
        sleep_seconds(text("fail") == "stuck" ? 1000 : timeout);
    }

private:
    std::map<std::string, std::string> d_given;
};

class receiving_antenna
{
public:
    enum class outcome { samples, timeout, overflow };

    receiving_antenna(const options& given, double rate)
        : d_options(given), d_file(given.text("rx"), std::ios::binary), d_rate(rate),
          d_until_overflow(given.count("overflow_at")), d_until_failure(given.count("fail_at"))
    {
    }

    /// Of the next sample, counting the lost ones.
    size_t position() const { return d_position; }

    /// Lowers `count` to what it gave.
    outcome receive(sample* samples, size_t& count, double timeout)
    {
        count =
            std::min({count, packet_samples, d_until_failure, d_file ? d_until_overflow : count});
        if (d_until_failure == 0) {
            d_options.fail(timeout);
            return outcome::timeout;
        }
        if (count == 0) {
            constexpr size_t lost = 5000;
            d_file.ignore(lost * sizeof(sample));
            d_position += lost;
            d_until_overflow = d_options.count("overflow_at");
            return outcome::overflow;
        }
        std::fill_n(samples, count, 0);
        if (!d_file.read(reinterpret_cast<char*>(samples),
                         static_cast<std::streamsize>(count * sizeof(sample))))
            sleep_seconds(count / d_rate);
        d_position += count;
        d_until_overflow -= count;
        d_until_failure -= count;
        return outcome::samples;
    }

private:
    options d_options;
    std::ifstream d_file;
    double d_rate;
    size_t d_until_overflow;
    size_t d_until_failure;
    size_t d_position = 0;
};

/// What is still in its buffer when it is closed never leaves.
class sending_antenna
{
public:
    sending_antenna(const options& given, double rate, std::function<void()> on_end_of_burst)
        : d_options(given), d_file(given.text("tx"), std::ios::binary), d_rate(rate),
          d_capacity(static_cast<size_t>(given.number("buffer", 1e6))),
          d_until_failure(given.count("fail_at")), d_on_end_of_burst(std::move(on_end_of_burst)),
          d_thread([this] { radiate(); })
    {
    }
    sending_antenna(const sending_antenna&) = delete;
    sending_antenna& operator=(const sending_antenna&) = delete;

    ~sending_antenna()
    {
        d_is_closed = true;
        d_thread.join();
    }

    bool has_failed() const { return d_until_failure == 0; }

    /// Returns how many it took. A radio that has failed goes on filling its buffer.
    size_t send(const sample* samples, size_t count, bool ends_burst, double timeout)
    {
        if (has_failed())
            d_options.fail(0);
        std::unique_lock lock(d_mutex);
        if (!d_has_room.wait_for(lock, std::chrono::duration<double>(timeout),
                                 [&] { return d_held < d_capacity; }))
            return 0;
        const size_t taken = std::min(count, packet_samples);
        d_packets.push_back({{samples, samples + taken}, ends_burst && taken == count});
        d_held += taken;
        if (d_packets.back().ends_burst)
            d_options.log("burst end");
        return taken;
    }

private:
    struct packet {
        std::vector<sample> samples;
        bool ends_burst;
    };

    void radiate()
    {
        while (!d_is_closed) {
            std::unique_lock lock(d_mutex);
            if (d_packets.empty() || has_failed()) {
                lock.unlock();
                sleep_seconds(0.001);
                continue;
            }
            const packet next = std::move(d_packets.front());
            d_packets.pop_front();
            d_held -= next.samples.size();
            lock.unlock();
            d_has_room.notify_all();
            if (d_options.has("buffer"))
                sleep_seconds(next.samples.size() / d_rate);
            d_file
                .write(reinterpret_cast<const char*>(next.samples.data()),
                       static_cast<std::streamsize>(next.samples.size() * sizeof(sample)))
                .flush();
            d_until_failure -= std::min<size_t>(d_until_failure, next.samples.size());
            if (next.ends_burst && !has_failed())
                d_on_end_of_burst();
        }
    }

    options d_options;
    std::ofstream d_file;
    double d_rate;
    size_t d_capacity;
    std::atomic<size_t> d_until_failure;
    std::function<void()> d_on_end_of_burst;
    std::mutex d_mutex;
    std::condition_variable d_has_room;
    std::deque<packet> d_packets;
    size_t d_held = 0;
    std::atomic<bool> d_is_closed = false;
    std::thread d_thread;
};

} // namespace file_radio
