// SPDX-License-Identifier: GPL-3.0-or-later
// A UHD device whose antennas are files, so that tests can drive the real gr-uhd blocks. UHD loads
// it from UHD_MODULE_PATH. Its arguments:
//
//     type=file      always
//     rx=PATH        cf32 samples to receive; silence follows them
//     tx=PATH        where sent samples go
//     log=PATH       gets a line for each setting, and for each start and end of a burst
//     overflow_at=N  loses 5000 samples there, and after every N more
//
// Like an N210, it makes its rates by dividing 100 MHz.

#include <uhd/device.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/subdev_spec.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <complex>
#include <fstream>
#include <memory>
#include <string>
#include <thread>
#include <vector>

namespace {

using sample = std::complex<float>;
constexpr size_t packet_samples = 2000;
constexpr double master_clock = 100e6;

void log_line(const uhd::device_addr_t& arguments, const std::string& line)
{
    if (arguments.has_key("log"))
        std::ofstream(arguments["log"], std::ios::app) << line << '\n';
}

class file_receiver : public uhd::rx_streamer
{
public:
    file_receiver(const uhd::device_addr_t& arguments, double rate)
        : d_file(arguments.get("rx", ""), std::ios::binary), d_rate(rate),
          d_overflow_period(arguments.cast<size_t>("overflow_at", SIZE_MAX)),
          d_until_overflow(d_overflow_period)
    {
    }

    size_t get_num_channels() const override { return 1; }
    size_t get_max_num_samps() const override { return packet_samples; }

    void issue_stream_cmd(const uhd::stream_cmd_t& command) override
    {
        d_streaming = command.stream_mode != uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS;
    }

    size_t recv(const buffs_type& buffers, const size_t room, uhd::rx_metadata_t& metadata,
                const double /*timeout*/, const bool /*one_packet*/) override
    {
        metadata.reset();
        if (!d_streaming) {
            metadata.error_code = uhd::rx_metadata_t::ERROR_CODE_TIMEOUT;
            return 0;
        }
        if (d_until_overflow == 0 && d_file) {
            constexpr size_t lost = 5000;
            d_file.ignore(lost * sizeof(sample));
            d_position += lost;
            d_until_overflow = d_overflow_period;
            metadata.error_code = uhd::rx_metadata_t::ERROR_CODE_OVERFLOW;
            return 0;
        }
        const size_t count = std::min({room, packet_samples, d_file ? d_until_overflow : SIZE_MAX});
        std::fill_n(static_cast<sample*>(buffers[0]), count, 0);
        if (!d_file.read(static_cast<char*>(buffers[0]),
                         static_cast<std::streamsize>(count * sizeof(sample))))
            std::this_thread::sleep_for(std::chrono::duration<double>(count / d_rate));
        metadata.has_time_spec = true;
        metadata.time_spec =
            uhd::time_spec_t::from_ticks(static_cast<long long>(d_position), d_rate);
        d_position += count;
        d_until_overflow -= count;
        return count;
    }

private:
    std::ifstream d_file;
    double d_rate;
    size_t d_overflow_period;
    size_t d_until_overflow;
    size_t d_position = 0;
    std::atomic<bool> d_streaming = false;
};

class file_transmitter : public uhd::tx_streamer
{
public:
    explicit file_transmitter(const uhd::device_addr_t& arguments)
        : d_arguments(arguments), d_file(arguments.get("tx", "/dev/null"), std::ios::binary)
    {
    }

    size_t get_num_channels() const override { return 1; }
    size_t get_max_num_samps() const override { return packet_samples; }

    size_t send(const buffs_type& buffers, const size_t count, const uhd::tx_metadata_t& metadata,
                const double /*timeout*/) override
    {
        if (count == 0)
            return 0;
        if (metadata.start_of_burst)
            log_line(d_arguments, "burst start");
        d_file
            .write(static_cast<const char*>(buffers[0]),
                   static_cast<std::streamsize>(count * sizeof(sample)))
            .flush();
        if (metadata.end_of_burst)
            log_line(d_arguments, "burst end");
        return count;
    }

    bool recv_async_msg(uhd::async_metadata_t& /*metadata*/, double timeout) override
    {
        std::this_thread::sleep_for(std::chrono::duration<double>(timeout));
        return false;
    }

private:
    uhd::device_addr_t d_arguments;
    std::ofstream d_file;
};

class file_usrp : public uhd::device
{
public:
    explicit file_usrp(const uhd::device_addr_t& arguments) : d_arguments(arguments)
    {
        _type = USRP;
        _tree = uhd::property_tree::make();
        _tree->create<std::string>("/name").set("File USRP");
        _tree->create<std::string>(d_board / "name").set("file");
        _tree->create<double>(d_board / "tick_rate").set(master_clock);
        for (const char* time : {"now", "pps", "cmd"})
            _tree->create<uhd::time_spec_t>(d_board / "time" / time).set(0.0);
        for (const char* source : {"clock_source", "time_source"})
            _tree->create<std::string>(d_board / source / "value").set("internal");
        _tree->create<uhd::sensor_value_t>(d_board / "sensors/ref_locked")
            .set({"Ref", true, "locked", "unlocked"});
        add_direction("rx", {"RX2", "TX/RX"});
        add_direction("tx", {"TX/RX"});
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& /*stream*/) override
    {
        return std::make_shared<file_receiver>(
            d_arguments, _tree->access<double>(d_board / "rx_dsps/0/rate/value").get());
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& /*stream*/) override
    {
        return std::make_shared<file_transmitter>(d_arguments);
    }

    bool recv_async_msg(uhd::async_metadata_t& /*metadata*/, double timeout) override
    {
        std::this_thread::sleep_for(std::chrono::duration<double>(timeout));
        return false;
    }

private:
    void add_number(const uhd::fs_path& path, const std::string& name,
                    const uhd::meta_range_t& range)
    {
        _tree->create<uhd::meta_range_t>(path / "range").set(range);
        _tree->create<double>(path / "value")
            .set_coercer([range](double value) { return range.clip(value, true); })
            .set(range.start())
            .add_coerced_subscriber([this, name](double value) {
                log_line(d_arguments, name + " " + std::to_string(value));
            });
    }

    void add_direction(const std::string& direction, const std::vector<std::string>& antennas)
    {
        using uhd::usrp::subdev_spec_t;
        _tree->create<subdev_spec_t>(d_board / (direction + "_subdev_spec"))
            .set(subdev_spec_t("A:0"));
        _tree->create<int>(d_board / (direction + "_codecs/A/gains"));

        uhd::meta_range_t rates;
        for (int divisor = 512; divisor >= 1; --divisor)
            rates.emplace_back(master_clock / divisor);
        const uhd::fs_path dsp = d_board / (direction + "_dsps/0");
        add_number(dsp / "rate", direction + " rate", rates);
        add_number(dsp / "freq", direction + " shift", {-master_clock / 2, master_clock / 2});

        const uhd::fs_path front_end = d_board / ("dboards/A/" + direction + "_frontends/0");
        _tree->create<std::string>(front_end / "name").set("file");
        _tree->create<bool>(front_end / "use_lo_offset").set(false);
        _tree->create<int>(front_end / "sensors");
        _tree->create<double>(front_end / "bandwidth/value").set(40e6);
        add_number(front_end / "freq", direction + " frequency", {400e6, 7.2e9});
        add_number(front_end / "gains/PGA0", direction + " gain", {0, 31.5, 0.5});
        _tree->create<std::vector<std::string>>(front_end / "antenna/options").set(antennas);
        _tree->create<std::string>(front_end / "antenna/value")
            .set(antennas[0])
            .add_coerced_subscriber([this, direction](const std::string& name) {
                log_line(d_arguments, direction + " antenna " + name);
            });
    }

    uhd::device_addr_t d_arguments;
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
