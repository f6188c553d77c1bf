// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/phy_blocks.h"

#include "blocks/layer_pdu.h"
#include "blocks/link_pdu.h"
#include "blocks/receiver_block.h"
#include "phy/ccsds/layer.h"
#include "phy/dvbs2/layer.h"
#include "phy/link/burst_synchroniser.h"
#include "phy/link/layer.h"
#include "phy/wlan/layer.h"

#include <gnuradio/softfec/blocks/link.h>
#include <gnuradio/softfec/blocks/satellite.h>
#include <gnuradio/softfec/blocks/wlan.h>

namespace gr::softfec {
namespace {

class any_receiver_c final : public receiver_block,
                             public phy_receiver_c,
                             public wlan_receiver_c,
                             public link_receiver_c,
                             public satellite_receiver_c
{
public:
    any_receiver_c(const phy::layer& layer, std::unique_ptr<phy::receiver> receiver,
                   size_t max_queued_frames)
        : gr::block(
              layer.name + "_receiver",
              io_signature::make(receiver->antennas(), layer.max_antennas, sizeof(gr_complex)),
              no_streams()),
          receiver_block(frames_port(), max_queued_frames, receiver->threads()),
          d_receiver(std::move(receiver))
    {
    }

    phy::counter_map counters() const override
    {
        const auto held = lock();
        return d_receiver->counters();
    }

    phy::hint_map hints() const override
    {
        const auto held = lock();
        return d_receiver->hints();
    }

    bool check_topology(int inputs, int /*outputs*/) override
    {
        const auto held = lock();
        d_receiver->use_antennas(std::max(inputs, 1));
        return true;
    }

private:
    std::vector<pmt::pmt_t> receive(const std::vector<const gr_complex*>& samples,
                                    size_t count) override
    {
        return pdus_of(d_receiver->push(samples, count), pdu_of);
    }

    std::vector<pmt::pmt_t> flush() override { return pdus_of(d_receiver->flush(), pdu_of); }

    std::unique_ptr<phy::receiver> d_receiver;
};

class link_synchroniser_c final : public receiver_block, public link_receiver_c
{
public:
    link_synchroniser_c(double symbol_rate, const std::vector<link::code>& codes,
                        size_t max_queued_bursts)
        : gr::block("link_synchroniser", io_signature::make(1, 1, sizeof(gr_complex)),
                    no_streams()),
          receiver_block(bursts_port(), max_queued_bursts, 1),
          d_synchroniser(symbol_rate, codes, instruction_set::automatic)
    {
    }

    phy::counter_map counters() const override
    {
        const auto held = lock();
        return d_synchroniser.counters();
    }

private:
    std::vector<pmt::pmt_t> receive(const std::vector<const gr_complex*>& samples,
                                    size_t count) override
    {
        return pdus_of(d_synchroniser.push(samples.front(), count), burst_pdu_of);
    }

    std::vector<pmt::pmt_t> flush() override
    {
        return pdus_of(d_synchroniser.flush(), burst_pdu_of);
    }

    link::burst_synchroniser d_synchroniser;
};

auto receiver_of(const std::string& layer, std::unique_ptr<phy::receiver> receiver,
                 size_t max_queued_frames)
{
    return gnuradio::make_block_sptr<any_receiver_c>(phy::layer_named(layer), std::move(receiver),
                                                     max_queued_frames);
}

} // namespace

phy_receiver_c::sptr phy_receiver_c::make(const std::string& layer, const phy::arguments& given,
                                          size_t max_queued_frames)
{
    return receiver_of(layer, phy::make_receiver(phy::layer_named(layer), given),
                       max_queued_frames);
}

wlan_receiver_c::sptr wlan_receiver_c::make(const wlan::receiver_settings& settings,
                                            size_t max_queued_frames)
{
    return receiver_of("wlan", wlan::layer_receiver(settings), max_queued_frames);
}

link_receiver_c::sptr link_receiver_c::make(const link::receiver_settings& settings,
                                            size_t max_queued_frames)
{
    return receiver_of("link", link::layer_receiver(settings), max_queued_frames);
}

link_receiver_c::sptr link_receiver_c::make_synchroniser(double symbol_rate,
                                                         const std::vector<link::code>& codes,
                                                         size_t max_queued_bursts)
{
    return gnuradio::make_block_sptr<link_synchroniser_c>(symbol_rate, codes, max_queued_bursts);
}

satellite_receiver_c::sptr satellite_receiver_c::make_ccsds(const ccsds::settings& link,
                                                            size_t max_queued_frames)
{
    return receiver_of("ccsds", ccsds::layer_receiver(link), max_queued_frames);
}

satellite_receiver_c::sptr satellite_receiver_c::make_dvbs2(const dvbs2::signal& link,
                                                            std::optional<uint8_t> stream,
                                                            size_t max_queued_frames)
{
    return receiver_of("dvbs2", dvbs2::layer_receiver(link, stream), max_queued_frames);
}

} // namespace gr::softfec
