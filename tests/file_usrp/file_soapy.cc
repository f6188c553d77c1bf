// SPDX-License-Identifier: GPL-3.0-or-later
// A SoapySDR device whose antennas are files, so that tests can drive the real gr-soapy blocks.
// SoapySDR loads it from SOAPY_SDR_PLUGIN_PATH. Beside those of file_antenna.h, its arguments are:
//
//     driver=file     always
//     like=MODEL      hackrf (the default): rates in whole MHz to 20, and no clock
//                     rtlsdr: only receives, at up to 3.2 MS/s
//                     lime: has a clock, and a digital mixer
//     underflow=1     every tenth write reports an underflow
//     fail=error      as for `dead`, but with a stream error in place of the time-out

#include "file_antenna.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Errors.h>
#include <SoapySDR/Registry.hpp>

#include <cmath>
#include <memory>

namespace {

using namespace file_radio;
using SoapySDR::Kwargs;
using SoapySDR::RangeList;
using SoapySDR::Stream;
using names = std::vector<std::string>;

/// The settings, each of which is logged.
class tunable_device : public SoapySDR::Device
{
public:
    explicit tunable_device(const Kwargs& arguments) : d_options(arguments) {}

    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_TX && is("rtlsdr") ? 0 : 1;
    }
    bool hasHardwareTime(const std::string& /*what*/) const override { return is("lime"); }

    names listAntennas(int /*direction*/, size_t /*channel*/) const override { return {"A", "B"}; }
    std::string getAntenna(int /*direction*/, size_t /*channel*/) const override
    {
        return d_antenna;
    }
    void setAntenna(int /*direction*/, size_t /*channel*/, const std::string& name) override
    {
        d_options.log("antenna " + (d_antenna = name));
    }

    using Device::getGain, Device::getGainRange, Device::setGain;
    names listGains(int /*direction*/, size_t /*channel*/) const override { return {"LNA"}; }
    SoapySDR::Range getGainRange(int /*direction*/, size_t /*channel*/,
                                 const std::string& /*name*/) const override
    {
        return {0, 40};
    }
    void setGain(int /*direction*/, size_t /*channel*/, const std::string& /*name*/,
                 double value) override
    {
        set("gain", value);
    }
    double getGain(int /*direction*/, size_t /*channel*/,
                   const std::string& /*name*/) const override
    {
        return d_values["gain"];
    }
    bool hasGainMode(int /*direction*/, size_t /*channel*/) const override { return true; }
    void setGainMode(int /*direction*/, size_t /*channel*/, bool automatic) override
    {
        set("agc", automatic);
    }

    using Device::getFrequency, Device::getFrequencyRange, Device::setFrequency;
    names listFrequencies(int /*direction*/, size_t /*channel*/) const override
    {
        return is("lime") ? names{"RF", "BB"} : names{"RF"};
    }
    RangeList getFrequencyRange(int /*direction*/, size_t /*channel*/,
                                const std::string& name) const override
    {
        return {name == "RF" ? SoapySDR::Range(24e6, 6e9) : SoapySDR::Range(-40e6, 40e6)};
    }
    void setFrequency(int /*direction*/, size_t /*channel*/, const std::string& name, double value,
                      const Kwargs& /*arguments*/) override
    {
        set(name, value);
    }
    double getFrequency(int /*direction*/, size_t /*channel*/,
                        const std::string& name) const override
    {
        return d_values[name];
    }

    RangeList getSampleRateRange(int /*direction*/, size_t /*channel*/) const override
    {
        if (is("rtlsdr") || is("lime"))
            return {{225001, is("lime") ? 65e6 : 3.2e6}};
        RangeList rates;
        for (int megahertz = 1; megahertz <= 20; ++megahertz)
            rates.emplace_back(1e6 * megahertz, 1e6 * megahertz);
        return rates;
    }
    void setSampleRate(int /*direction*/, size_t /*channel*/, double rate) override
    {
        set("rate", rate);
    }
    double getSampleRate(int /*direction*/, size_t /*channel*/) const override
    {
        return d_values["rate"];
    }

    RangeList getBandwidthRange(int /*direction*/, size_t /*channel*/) const override
    {
        return {{1.5e6, 130e6}};
    }
    void setBandwidth(int /*direction*/, size_t /*channel*/, double width) override
    {
        set("bandwidth", width);
    }
    double getBandwidth(int /*direction*/, size_t /*channel*/) const override
    {
        return d_values["bandwidth"];
    }

protected:
    bool is(const char* model) const { return d_options.text("like") == model; }

    options d_options;

private:
    void set(const std::string& name, double value)
    {
        d_options.log(name + " " + std::to_string(d_values[name] = value));
    }

    mutable std::map<std::string, double> d_values;
    std::string d_antenna = "A";
};

class file_device : public tunable_device
{
public:
    using tunable_device::tunable_device;

    Stream* setupStream(int direction, const std::string& /*format*/,
                        const std::vector<size_t>& /*channels*/,
                        const Kwargs& /*arguments*/) override
    {
        d_options.throw_if("no_stream", "no transport is free");
        d_rate = getSampleRate(direction, 0);
        if (direction == SOAPY_SDR_RX)
            d_receiver = std::make_unique<receiving_antenna>(d_options, d_rate);
        else
            d_sender = std::make_unique<sending_antenna>(d_options, d_rate, [] {});
        return reinterpret_cast<Stream*>(this);
    }

    size_t getStreamMTU(Stream* /*stream*/) const override { return packet_samples; }
    void closeStream(Stream* /*stream*/) override
    {
        d_sender.reset();
        d_options.throw_if("no_stop", "control transfer timed out");
    }

    int readStream(Stream* /*stream*/, void* const* buffers, size_t count, int& flags,
                   long long& time_ns, long timeout_us) override
    {
        using outcome = receiving_antenna::outcome;
        flags = is("lime") ? SOAPY_SDR_HAS_TIME : 0;
        if (is("lime"))
            time_ns = std::llround(1e9 * d_receiver->position() / d_rate);
        const outcome result =
            d_receiver->receive(static_cast<sample*>(buffers[0]), count, 1e-6 * timeout_us);
        return result == outcome::samples    ? static_cast<int>(count)
               : result == outcome::overflow ? SOAPY_SDR_OVERFLOW
                                             : silence();
    }

    int writeStream(Stream* /*stream*/, const void* const* buffers, size_t count, int& /*flags*/,
                    long long /*time_ns*/, long timeout_us) override
    {
        ++d_writes;
        if (d_options.has("underflow") && d_writes % 10 == 0)
            return SOAPY_SDR_UNDERFLOW;
        // A full buffer times out now and then, and the first write stands for that.
        const size_t taken = d_writes == 1 ? 0
                                           : d_sender->send(static_cast<const sample*>(buffers[0]),
                                                            count, false, 1e-6 * timeout_us);
        return taken != 0 ? static_cast<int>(taken) : silence();
    }

private:
    int silence() const
    {
        return d_options.text("fail") == "error" ? SOAPY_SDR_STREAM_ERROR : SOAPY_SDR_TIMEOUT;
    }

    double d_rate = 0;
    size_t d_writes = 0;
    std::unique_ptr<receiving_antenna> d_receiver;
    std::unique_ptr<sending_antenna> d_sender;
};

const SoapySDR::Registry registered(
    "file",
    [](const Kwargs& hint) {
        return SoapySDR::KwargsList(options(hint).text("driver") == "file" ? 1 : 0, hint);
    },
    [](const Kwargs& arguments) -> SoapySDR::Device* { return new file_device(arguments); },
    SOAPY_SDR_ABI_VERSION);

} // namespace
