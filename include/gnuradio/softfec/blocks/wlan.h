// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/softfec/wlan/receiver.h>

namespace gr::softfec {

/// Samples in, on an input for each antenna; a PDU for each good frame, with its FCS, on the port
/// "frames".
class SOFTFEC_API wlan_receiver_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<wlan_receiver_c>;

    /// Message queues have no limit of their own. With `max_queued_frames` above zero the block
    /// waits while a subscriber is that far behind, so a replayed file needs bounded memory.
    static sptr make(const wlan::receiver_settings& settings = {}, size_t max_queued_frames = 0);

    virtual std::map<std::string, uint64_t> counters() const = 0;
};

/// A PDU for each frame on the port "frames"; packets out, each followed by `gap` zeros
/// and tagged "packet_len". A PDU's metadata may override the amplitude and parts of the mode.
/// With two streams or STBC, it has an output for each of two antennas.
class SOFTFEC_API wlan_transmitter_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<wlan_transmitter_c>;
    static sptr make(const wlan::packet_mode& mode = {}, bool append_fcs = true, size_t gap = 320,
                     float amplitude = 0.25F, double sample_rate = 0);
};

} // namespace gr::softfec
