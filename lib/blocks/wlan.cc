// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/wlan.h>

#include "blocks/receiver_block.h"
#include "blocks/transmitter_block.h"
#include "blocks/wlan_pdu.h"

#include <gnuradio/softfec/wlan/transmitter.h>

namespace gr::softfec {
namespace {

/// A block learns how many antennas it has only when its flowgraph starts.
class wired_receiver
{
public:
    explicit wired_receiver(wlan::receiver_settings settings)
        : d_settings(std::move(settings)), d_receiver(std::make_unique<wlan::receiver>(d_settings))
    {
    }

    void use_antennas(int count)
    {
        if (std::exchange(d_settings.antennas, count) != count)
            d_receiver = std::make_unique<wlan::receiver>(d_settings);
    }

    auto push(const std::vector<const gr_complex*>& samples, size_t count)
    {
        return d_receiver->push_by_antenna(samples, count);
    }
    auto flush() { return d_receiver->flush(); }
    auto counters() const { return d_receiver->counters(); }

private:
    wlan::receiver_settings d_settings;
    std::unique_ptr<wlan::receiver> d_receiver;
};

class wlan_receiver_c_impl
    : public receiver_block<wlan_receiver_c, wired_receiver, wlan_pdu_of, wlan::max_antennas>
{
public:
    wlan_receiver_c_impl(const wlan::receiver_settings& settings, size_t max_queued_frames)
        : gr::block("wlan_receiver", no_streams(), no_streams()),
          receiver_block(frames_port(), max_queued_frames, settings.threads, settings)
    {
        set_input_signature(
            io_signature::make(settings.antennas, wlan::max_antennas, sizeof(gr_complex)));
    }

    bool check_topology(int inputs, int /*outputs*/) override
    {
        change_receiver([inputs](wired_receiver& one) { one.use_antennas(std::max(inputs, 1)); });
        return true;
    }
};

int antennas_for(const wlan::packet_mode& mode)
{
    validate(mode);
    return space_time_streams(mode);
}

class wlan_transmitter_c_impl : public transmitter_block<wlan_transmitter_c>
{
public:
    wlan_transmitter_c_impl(const wlan::packet_mode& mode, bool append_fcs, size_t gap,
                            float amplitude, double sample_rate)
        : gr::block("wlan_transmitter", no_streams(), no_streams()),
          transmitter_block(gap, amplitude, antennas_for(mode)), d_mode(mode),
          d_append_fcs(append_fcs)
    {
        const double rate = sample_rate != 0 ? sample_rate : 1e6 * mode.bandwidth_mhz;
        d_transmitter.set_sample_rate(rate);
        wlan::transmitter trial; // which rejects a rate that is too low for the mode
        trial.set_sample_rate(rate);
        trial.transmit_by_antenna({{0}}, mode);
    }

private:
    std::vector<gr_complex> burst_of(const pmt::pmt_t& pdu) override
    {
        const wlan::byte_string bytes = bytes_of(pdu);
        const wlan::packet_mode mode = mode_of(pdu_metadata(pdu), d_mode);
        if (antennas_for(mode) > space_time_streams(d_mode))
            reject("its mode needs two antennas, and the block has one output");
        auto packet =
            d_transmitter.transmit_by_antenna({d_append_fcs ? wlan::with_fcs(bytes) : bytes}, mode);
        std::vector<gr_complex> burst = std::move(packet.front());
        const size_t length = burst.size();
        if (packet.size() > 1)
            burst.insert(burst.end(), packet.back().begin(), packet.back().end());
        burst.resize(length * space_time_streams(d_mode));
        return burst;
    }

    wlan::transmitter d_transmitter;
    wlan::packet_mode d_mode;
    bool d_append_fcs;
};

} // namespace

wlan_receiver_c::sptr wlan_receiver_c::make(const wlan::receiver_settings& settings,
                                            size_t max_queued_frames)
{
    return gnuradio::make_block_sptr<wlan_receiver_c_impl>(settings, max_queued_frames);
}

wlan_transmitter_c::sptr wlan_transmitter_c::make(const wlan::packet_mode& mode, bool append_fcs,
                                                  size_t gap, float amplitude, double sample_rate)
{
    return gnuradio::make_block_sptr<wlan_transmitter_c_impl>(mode, append_fcs, gap, amplitude,
                                                              sample_rate);
}

} // namespace gr::softfec
