// SPDX-License-Identifier: GPL-3.0-or-later
// A UHD device whose antennas are files, so that tests can drive the real gr-uhd blocks. UHD loads
// it from UHD_MODULE_PATH. Beside those of file_antenna.h, its arguments are:
//
//     type=file              always
//     event=NAME             each burst ends in an underflow, a time_error or a seq_error
//     rx2=PATH, tx2=PATH     either gives it a second channel, with this file
//     no_ack=1               bursts are not acknowledged
//     clock=HZ               what it divides to make its rates; by default 100 MHz, like an N210
//     master_clock_rate=HZ   overrides that

#include "file_antenna.h"

#include <uhd/device.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/subdev_spec.hpp>
#include <uhd/version.hpp>

#include <memory>

namespace {

using namespace file_radio;

/// The arguments as the second channel sees them.
options for_second_channel(const options& given)
{
    std::map<std::string, std::string> own{{"rx", given.text("rx2")}};
    if (given.has("overflow_at"))
        own["overflow_at"] = given.text("overflow_at");
    return options(own);
}

class file_receiver : public uhd::rx_streamer
{
public:
    file_receiver(const options& given, double rate, size_t channels)
        : d_options(given), d_antenna(given, rate), d_second(for_second_channel(given), 1e12),
          d_channels(channels), d_rate(rate)
    {
    }

    size_t get_num_channels() const override { return d_channels; }
    size_t get_max_num_samps() const override { return packet_samples; }
#if UHD_VERSION >= 4080000
    void post_input_action(const std::shared_ptr<uhd::rfnoc::action_info>& /*action*/,
                           size_t /*port*/) override
    {
    }
#endif

    void issue_stream_cmd(const uhd::stream_cmd_t& command) override
    {
        d_streaming = command.stream_mode != uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS;
        if (!d_streaming)
            d_options.throw_if("no_stop", "control transfer timed out");
    }

    size_t recv(const buffs_type& buffers, size_t count, uhd::rx_metadata_t& metadata,
                const double timeout, const bool /*one_packet*/) override
    {
        using outcome = receiving_antenna::outcome;
        metadata.reset();
        metadata.has_time_spec = true;
        metadata.time_spec =
            uhd::time_spec_t::from_ticks(static_cast<long long>(d_antenna.position()), d_rate);
        const outcome result =
            d_streaming ? d_antenna.receive(static_cast<sample*>(buffers[0]), count, timeout)
                        : outcome::timeout;
        if (size_t same = std::max<size_t>(count, 1); d_channels > 1 && result != outcome::timeout)
            d_second.receive(static_cast<sample*>(buffers[1]), same, timeout);
        if (result == outcome::samples)
            return count;
        metadata.error_code = result == outcome::overflow ? uhd::rx_metadata_t::ERROR_CODE_OVERFLOW
                                                          : uhd::rx_metadata_t::ERROR_CODE_TIMEOUT;
        return 0;
    }

private:
    options d_options;
    receiving_antenna d_antenna;
    receiving_antenna d_second;
    size_t d_channels;
    double d_rate;
    std::atomic<bool> d_streaming = false;
};

/// Like UHD's, it keeps the last 1000.
class event_queue
{
public:
    using message = uhd::async_metadata_t;

    void push(message::event_code_t event)
    {
        const std::lock_guard lock(d_mutex);
        d_events.push_back(event);
        if (d_events.size() > 1000)
            d_events.pop_front();
        d_changed.notify_all();
    }

    bool pop(message& metadata, double timeout)
    {
        std::unique_lock lock(d_mutex);
        if (!d_changed.wait_for(lock, std::chrono::duration<double>(timeout),
                                [&] { return !d_events.empty(); }))
            return false;
        metadata = {};
        metadata.event_code = d_events.front();
        d_events.pop_front();
        return true;
    }

private:
    std::mutex d_mutex;
    std::condition_variable d_changed;
    std::deque<message::event_code_t> d_events;
};

class file_transmitter : public uhd::tx_streamer
{
public:
    file_transmitter(const options& given, double rate, size_t channels,
                     std::shared_ptr<event_queue> events)
        : d_options(given), d_events(std::move(events)),
          d_antenna(given, rate, [this] { report_burst(); }),
          d_second(given.text("tx2"), std::ios::binary), d_channels(channels)
    {
    }

    bool has_failed() const { return d_antenna.has_failed(); }
    size_t get_num_channels() const override { return d_channels; }
    size_t get_max_num_samps() const override { return packet_samples; }
#if UHD_VERSION >= 4080000
    void post_output_action(const std::shared_ptr<uhd::rfnoc::action_info>& /*action*/,
                            size_t /*port*/) override
    {
    }
#endif

    size_t send(const buffs_type& buffers, const size_t count, const uhd::tx_metadata_t& metadata,
                const double timeout) override
    {
        if (count == 0) // how gr-uhd stops
            d_options.throw_if("no_stop", "control transfer timed out");
        else if (metadata.start_of_burst)
            d_options.log("burst start");
        const auto* samples = static_cast<const sample*>(buffers[0]);
        size_t sent = 0;
        for (size_t taken = 1; sent < count && taken != 0; sent += taken)
            taken = d_antenna.send(samples + sent, count - sent, metadata.end_of_burst, timeout);
        if (d_channels > 1 && sent != 0)
            d_second
                .write(static_cast<const char*>(buffers[1]),
                       static_cast<std::streamsize>(sent * sizeof(sample)))
                .flush();
        return sent;
    }

    bool recv_async_msg(uhd::async_metadata_t& metadata, double timeout) override
    {
        return d_events->pop(metadata, timeout);
    }

private:
    void report_burst()
    {
        using message = event_queue::message;
        static const std::map<std::string, message::event_code_t> faults{
            {"underflow", message::EVENT_CODE_UNDERFLOW},
            {"time_error", message::EVENT_CODE_TIME_ERROR},
            {"seq_error", message::EVENT_CODE_SEQ_ERROR}};
        if (d_options.has("event"))
            d_events->push(faults.at(d_options.text("event")));
        if (!d_options.has("no_ack"))
            d_events->push(message::EVENT_CODE_BURST_ACK);
    }

    options d_options;
    std::shared_ptr<event_queue> d_events;
    sending_antenna d_antenna;
    std::ofstream d_second;
    size_t d_channels;
};

class file_usrp : public uhd::device
{
public:
    explicit file_usrp(const uhd::device_addr_t& arguments)
        : d_options(std::map<std::string, std::string>(arguments)),
          d_clock(d_options.number("master_clock_rate", d_options.number("clock", 100e6)))
    {
        d_options.log("receive frames " + d_options.text("num_recv_frames"));
        _type = USRP;
        _tree = uhd::property_tree::make();
        _tree->create<std::string>("/name").set("File USRP");
        _tree->create<std::string>(d_board / "name").set("file");
        _tree->create<double>(d_board / "tick_rate").set(d_clock);
        for (const char* time : {"now", "pps", "cmd"})
            _tree->create<uhd::time_spec_t>(d_board / "time" / time).set(0.0);
        _tree->access<uhd::time_spec_t>(d_board / "time/now").set_publisher([this] {
            if (const auto sender = d_transmitter.lock(); sender && sender->has_failed())
                throw std::runtime_error("link dead: timeout waiting for control packet ACK");
            return uhd::time_spec_t(0.0);
        });
        for (const char* source : {"clock_source", "time_source"})
            _tree->create<std::string>(d_board / source / "value").set("internal");
        _tree->create<uhd::sensor_value_t>(d_board / "sensors/ref_locked")
            .set({"Ref", true, "locked", "unlocked"});
        add_direction("rx", {"RX2", "TX/RX"});
        add_direction("tx", {"TX/RX"});
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& stream) override
    {
        d_options.throw_if("no_stream", "no transport is free");
        return std::make_shared<file_receiver>(d_options, rate_of("rx"), stream.channels.size());
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& stream) override
    {
        d_options.throw_if("no_stream", "no transport is free");
        const auto made = std::make_shared<file_transmitter>(d_options, rate_of("tx"),
                                                             stream.channels.size(), d_events);
        d_transmitter = made;
        return made;
    }

    bool recv_async_msg(uhd::async_metadata_t& metadata, double timeout) override
    {
        return d_events->pop(metadata, timeout);
    }

private:
    double rate_of(const std::string& direction)
    {
        return _tree->access<double>(d_board / (direction + "_dsps/0/rate/value")).get();
    }

    void add_number(const uhd::fs_path& path, const std::string& name,
                    const uhd::meta_range_t& range)
    {
        _tree->create<uhd::meta_range_t>(path / "range").set(range);
        _tree->create<double>(path / "value")
            .set_coercer([range](double value) { return range.clip(value, true); })
            .set(range.start())
            .add_coerced_subscriber(
                [this, name](double value) { d_options.log(name + " " + std::to_string(value)); });
    }

    void add_direction(const std::string& direction, const std::vector<std::string>& antennas)
    {
        using uhd::usrp::subdev_spec_t;
        const bool has_two = d_options.has(direction + "2");
        _tree->create<subdev_spec_t>(d_board / (direction + "_subdev_spec"))
            .set(subdev_spec_t(has_two ? "A:0 A:1" : "A:0"));
        _tree->create<int>(d_board / (direction + "_codecs/A/gains"));
        add_channel(direction, "/0", direction, antennas);
        if (has_two)
            add_channel(direction, "/1", direction + "2", antennas);
    }

    void add_channel(const std::string& direction, const std::string& number,
                     const std::string& name, const std::vector<std::string>& antennas)
    {
        uhd::meta_range_t rates;
        for (int divisor = 512; divisor >= 1; --divisor)
            rates.emplace_back(d_clock / divisor);
        const uhd::fs_path dsp = d_board / (direction + "_dsps" + number);
        add_number(dsp / "rate", name + " rate", rates);
        add_number(dsp / "freq", name + " shift", {-d_clock / 2, d_clock / 2});

        const uhd::fs_path front_end = d_board / ("dboards/A/" + direction + "_frontends" + number);
        _tree->create<std::string>(front_end / "name").set("file");
        _tree->create<bool>(front_end / "use_lo_offset").set(false);
        _tree->create<int>(front_end / "sensors");
        _tree->create<double>(front_end / "bandwidth/value").set(40e6);
        add_number(front_end / "freq", name + " frequency", {400e6, 7.2e9});
        add_number(front_end / "gains/PGA0", name + " gain", {0, 31.5, 0.5});
        _tree->create<std::vector<std::string>>(front_end / "antenna/options").set(antennas);
        _tree->create<std::string>(front_end / "antenna/value")
            .set(antennas[0])
            .add_coerced_subscriber([this, name](const std::string& chosen) {
                d_options.log(name + " antenna " + chosen);
            });
    }

    options d_options;
    double d_clock;
    std::shared_ptr<event_queue> d_events = std::make_shared<event_queue>();
    std::weak_ptr<file_transmitter> d_transmitter;
    uhd::fs_path d_board = "/mboards/0";
};

const bool registered = [] {
    uhd::device::register_device(
        [](const uhd::device_addr_t& hint) {
            return uhd::device_addrs_t(hint.get("type", "") == "file" ? 1 : 0, hint);
        },
        [](const uhd::device_addr_t& arguments) { return std::make_shared<file_usrp>(arguments); },
        uhd::device::USRP);
    return true;
}();

} // namespace
