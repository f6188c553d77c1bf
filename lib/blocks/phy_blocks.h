// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/layer.h"

#include <gnuradio/block.h>

// The receiver and the transmitter block of any physical layer. The blocks of the public headers
// are these too.

namespace gr::softfec {

/// Samples in, on an input for each antenna; a PDU for each frame on the port "frames".
class SOFTFEC_API phy_receiver_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<phy_receiver_c>;

    static sptr make(const std::string& layer, const phy::arguments& given,
                     size_t max_queued_frames);

    virtual phy::counter_map counters() const = 0;
    virtual phy::hint_map hints() const = 0;
};

/// PDUs on the port "frames" in, and samples out. The signal of each PDU is tagged "packet_len",
/// and followed by `gap` zeros. Its metadata may override the amplitude and some options.
class SOFTFEC_API phy_transmitter_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<phy_transmitter_c>;

    static sptr make(const std::string& layer, const phy::arguments& given, size_t gap,
                     float amplitude);
};

} // namespace gr::softfec
