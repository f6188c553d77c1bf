// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/satellite.h>

#include "blocks/receiver_block.h"
#include "blocks/transmitter_block.h"

namespace gr::softfec {
namespace {

template <class Frame>
pmt::pmt_t pdu_with(const Frame& frame, const char* format,
                    const std::vector<std::pair<const char*, pmt::pmt_t>>& more)
{
    std::vector<std::pair<const char*, pmt::pmt_t>> entries{
        {"sample", pmt::from_uint64(frame.sample)},
        {"samples", pmt::from_uint64(frame.samples)},
        {"sample_rate", pmt::from_double(frame.sample_rate)},
        {"cfo_hz", pmt::from_double(frame.cfo_hz)},
        {"format", pmt::mp(format)},
        {"has_fcs", pmt::PMT_F}};
    entries.insert(entries.end(), more.begin(), more.end());
    return make_pdu(entries, pmt::init_u8vector(frame.data.size(), frame.data));
}

pmt::pmt_t ccsds_pdu_of(const ccsds::frame& frame)
{
    return pdu_with(frame, "ccsds", {{"corrected_bytes", pmt::from_long(frame.corrected_bytes)}});
}

pmt::pmt_t dvbs2_pdu_of(const dvbs2::frame& frame)
{
    return pdu_with(frame, "dvbs2",
                    {{"modcod", pmt::mp(frame.sent_as.name())},
                     {"short", pmt::from_bool(frame.sent_as.is_short)},
                     {"pilots", pmt::from_bool(frame.sent_as.has_pilots)},
                     {"transport_stream", pmt::from_bool(frame.is_transport_stream)},
                     {"snr_db", pmt::from_double(frame.snr_db)},
                     {"iterations", pmt::from_long(frame.iterations)}});
}

template <class Receiver, auto to_message>
class receiver_impl : public receiver_block<satellite_receiver_c, Receiver, to_message>
{
public:
    template <class... Arguments>
    explicit receiver_impl(const char* name, const Arguments&... arguments)
        : gr::block(name, no_streams(), no_streams()),
          receiver_block<satellite_receiver_c, Receiver, to_message>(frames_port(), arguments...)
    {
    }
};

template <class Transmitter>
class transmitter_impl : public transmitter_block<satellite_transmitter_c>
{
public:
    template <class... Arguments>
    transmitter_impl(const char* name, float amplitude, const Arguments&... arguments)
        : gr::block(name, no_streams(), no_streams()), transmitter_block(0, amplitude),
          d_transmitter(arguments...)
    {
    }

private:
    std::vector<gr_complex> burst_of(const pmt::pmt_t& pdu) override
    {
        d_has_sent = true;
        return d_transmitter.transmit(bytes_of(pdu));
    }

    std::vector<gr_complex> last_burst() override
    {
        return std::exchange(d_has_sent, false) ? d_transmitter.flush() : std::vector<gr_complex>();
    }

    Transmitter d_transmitter;
    bool d_has_sent = false;
};

} // namespace

satellite_receiver_c::sptr satellite_receiver_c::make_ccsds(const ccsds::settings& link,
                                                            size_t max_queued_frames)
{
    return gnuradio::make_block_sptr<receiver_impl<ccsds::receiver, ccsds_pdu_of>>(
        "ccsds_receiver", max_queued_frames, link.threads, link);
}

satellite_receiver_c::sptr satellite_receiver_c::make_dvbs2(const dvbs2::signal& link,
                                                            std::optional<uint8_t> stream,
                                                            size_t max_queued_frames)
{
    return gnuradio::make_block_sptr<receiver_impl<dvbs2::receiver, dvbs2_pdu_of>>(
        "dvbs2_receiver", max_queued_frames, link.threads, link, stream);
}

satellite_transmitter_c::sptr satellite_transmitter_c::make_ccsds(const ccsds::settings& link,
                                                                  float amplitude)
{
    return gnuradio::make_block_sptr<transmitter_impl<ccsds::transmitter>>("ccsds_transmitter",
                                                                           amplitude, link);
}

satellite_transmitter_c::sptr satellite_transmitter_c::make_dvbs2(const dvbs2::signal& link,
                                                                  const dvbs2::mode& mode,
                                                                  double roll_off, float amplitude)
{
    return gnuradio::make_block_sptr<transmitter_impl<dvbs2::transmitter>>(
        "dvbs2_transmitter", amplitude, link, mode, roll_off);
}

} // namespace gr::softfec
