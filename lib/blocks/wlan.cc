// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/wlan.h>

#include "blocks/receiver_block.h"
#include "blocks/transmitter_block.h"
#include "blocks/wlan_pdu.h"

#include <gnuradio/softfec/wlan/transmitter.h>

namespace gr::softfec {
namespace {

class wlan_receiver_c_impl : public receiver_block<wlan_receiver_c, wlan::receiver, wlan_pdu_of>
{
public:
    wlan_receiver_c_impl(const wlan::receiver_settings& settings, size_t max_queued_frames)
        : gr::block("wlan_receiver", no_streams(), no_streams()),
          receiver_block(frames_port(), max_queued_frames, settings)
    {
    }
};

class wlan_transmitter_c_impl : public transmitter_block<wlan_transmitter_c>
{
public:
    wlan_transmitter_c_impl(const wlan::packet_mode& mode, bool append_fcs, size_t gap,
                            float amplitude, double sample_rate)
        : gr::block("wlan_transmitter", no_streams(), no_streams()),
          transmitter_block(gap, amplitude), d_mode(mode), d_append_fcs(append_fcs)
    {
        validate(mode);
        const double rate = sample_rate != 0 ? sample_rate : 1e6 * mode.bandwidth_mhz;
        d_transmitter.set_sample_rate(rate);
        wlan::transmitter trial; // which rejects a rate that is too low for the mode
        trial.set_sample_rate(rate);
        trial.transmit({{0}}, mode);
    }

private:
    std::vector<gr_complex> burst_of(const pmt::pmt_t& pdu) override
    {
        const wlan::byte_string bytes = bytes_of(pdu);
        return d_transmitter.transmit({d_append_fcs ? wlan::with_fcs(bytes) : bytes},
                                      mode_of(pdu_metadata(pdu), d_mode));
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
