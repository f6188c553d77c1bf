// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/softfec/ccsds.h>
#include <gnuradio/softfec/dvbs2.h>

namespace gr::softfec {

/// Samples in, and a PDU for each good frame on the port "frames". For `max_queued_frames` see
/// wlan_receiver_c.
class SOFTFEC_API satellite_receiver_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<satellite_receiver_c>;

    static sptr make_ccsds(const ccsds::settings& link, size_t max_queued_frames = 0);
    static sptr make_dvbs2(const dvbs2::signal& link, std::optional<uint8_t> stream = std::nullopt,
                           size_t max_queued_frames = 0);

    virtual std::map<std::string, uint64_t> counters() const = 0;
};

/// PDUs on the port "frames" in, and one unbroken signal out. A PDU holds whole frames, or whole
/// packets of a transport stream. The last symbols leave with the next PDU, or when the sender
/// ends.
class SOFTFEC_API satellite_transmitter_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<satellite_transmitter_c>;

    static sptr make_ccsds(const ccsds::settings& link, float amplitude = 0.25F);
    static sptr make_dvbs2(const dvbs2::signal& link, const dvbs2::mode& mode = {},
                           double roll_off = 0.35, float amplitude = 0.25F);
};

} // namespace gr::softfec
