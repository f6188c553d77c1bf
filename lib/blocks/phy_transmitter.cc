// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/phy_blocks.h"

#include "base/reject.h"
#include "blocks/inbox.h"
#include "blocks/layer_pdu.h"
#include "phy/ccsds/layer.h"
#include "phy/dvbs2/layer.h"
#include "phy/link/layer.h"
#include "phy/wlan/layer.h"

#include <gnuradio/softfec/blocks/link.h>
#include <gnuradio/softfec/blocks/satellite.h>
#include <gnuradio/softfec/blocks/wlan.h>

#include <algorithm>

namespace gr::softfec {
namespace {

class any_transmitter_c final : public phy_transmitter_c,
                                public wlan_transmitter_c,
                                public link_transmitter_c,
                                public satellite_transmitter_c,
                                public block_with_inbox
{
public:
    any_transmitter_c(const phy::layer& layer, std::unique_ptr<phy::transmitter> transmitter,
                      size_t gap, float amplitude)
        : gr::block(layer.name + "_transmitter", no_streams(),
                    io_signature::make(transmitter->antennas(), transmitter->antennas(),
                                       sizeof(gr_complex))),
          block_with_inbox(frames_port()), d_layer(layer), d_transmitter(std::move(transmitter)),
          d_gap(gap), d_amplitude(amplitude), d_outputs(d_transmitter->antennas())
    {
        require_range("the gap", gap, 0, 20000000);
        require_positive("the amplitude", amplitude);
        if (gap != 0 && layer.usual_gap == 0)
            reject(layer.title, " is one unbroken signal, with no gap");
        set_msg_handler(frames_port(), [this](const pmt::pmt_t& pdu) { d_inbox.add(pdu); });
    }

    int general_work(int noutput_items, gr_vector_int& /*ninput_items*/,
                     gr_vector_const_void_star& /*input_items*/,
                     gr_vector_void_star& output_items) override
    {
        // The scheduler can see the sender's "done" before its last frames.
        d_inbox.collect();
        for (pmt::pmt_t pdu; d_sent == d_length && (pdu = d_inbox.take());)
            begin_burst(pdu);
        if (d_sent == d_length && finished() && std::exchange(d_has_begun, false)) {
            d_transmitter->enqueue_end();
            send_queue(d_amplitude);
        }
        if (d_sent == d_length)
            return finished() ? gr::block::WORK_DONE : 0;

        const size_t count = std::min<size_t>(noutput_items, d_length - d_sent);
        for (size_t port = 0; port < d_outputs; ++port)
            std::copy_n(&d_burst[port * d_length + d_sent], count,
                        static_cast<gr_complex*>(output_items[port]));
        d_sent += count;
        return static_cast<int>(count);
    }

private:
    void begin_burst(const pmt::pmt_t& pdu)
    {
        try {
            const pdu_metadata metadata(pdu);
            const pmt::pmt_t given = metadata["amplitude"];
            const float amplitude = given ? pmt::to_float(given) : d_amplitude;
            require_positive("the amplitude", amplitude);
            d_transmitter->enqueue(bytes_of(pdu), changes_in(metadata, d_layer));
            d_has_begun = true;
            send_queue(amplitude);
        } catch (const std::logic_error& error) {
            d_logger->error("frame not sent: {}", error.what());
        }
    }

    void send_queue(float amplitude)
    {
        const std::vector<gr_complex> burst = d_transmitter->dequeue(SIZE_MAX);
        if (burst.empty())
            return;
        const size_t each = burst.size() / d_outputs;
        d_length = each + d_gap;
        d_sent = 0;
        d_burst.assign(d_outputs * d_length, 0);
        for (unsigned port = 0; port < d_outputs; ++port) {
            std::transform(&burst[port * each], &burst[port * each] + each,
                           &d_burst[port * d_length],
                           [amplitude](gr_complex value) { return amplitude * value; });
            add_item_tag(port, nitems_written(port), pmt::mp("packet_len"),
                         pmt::from_long(static_cast<long>(d_length)));
        }
    }

    const phy::layer& d_layer;
    std::unique_ptr<phy::transmitter> d_transmitter;
    size_t d_gap;
    float d_amplitude;
    size_t d_outputs;
    bool d_has_begun = false;
    std::vector<gr_complex> d_burst;
    size_t d_length = 0; ///< on each output, with the gap
    size_t d_sent = 0;
};

auto transmitter_of(const std::string& layer, std::unique_ptr<phy::transmitter> transmitter,
                    size_t gap, float amplitude)
{
    return gnuradio::make_block_sptr<any_transmitter_c>(phy::layer_named(layer),
                                                        std::move(transmitter), gap, amplitude);
}

} // namespace

phy_transmitter_c::sptr phy_transmitter_c::make(const std::string& layer,
                                                const phy::arguments& given, size_t gap,
                                                float amplitude)
{
    return transmitter_of(layer, phy::make_transmitter(phy::layer_named(layer), given), gap,
                          amplitude);
}

wlan_transmitter_c::sptr wlan_transmitter_c::make(const wlan::packet_mode& mode, bool append_fcs,
                                                  size_t gap, float amplitude, double sample_rate)
{
    return transmitter_of("wlan", wlan::layer_transmitter(mode, append_fcs, sample_rate), gap,
                          amplitude);
}

link_transmitter_c::sptr link_transmitter_c::make(const std::vector<link::code>& codes,
                                                  modulation scheme, double samples_per_symbol,
                                                  size_t gap, float amplitude)
{
    return transmitter_of("link", link::layer_transmitter(codes, scheme, samples_per_symbol), gap,
                          amplitude);
}

satellite_transmitter_c::sptr satellite_transmitter_c::make_ccsds(const ccsds::settings& link,
                                                                  float amplitude)
{
    return transmitter_of("ccsds", ccsds::layer_transmitter(link), 0, amplitude);
}

satellite_transmitter_c::sptr satellite_transmitter_c::make_dvbs2(const dvbs2::signal& link,
                                                                  const dvbs2::mode& mode,
                                                                  double roll_off, float amplitude)
{
    return transmitter_of("dvbs2", dvbs2::layer_transmitter(link, mode, roll_off), 0, amplitude);
}

} // namespace gr::softfec
