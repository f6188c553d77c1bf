// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/dsss/chip_demodulator.h"
#include "phy/wlan/rx/packet_outcome.h"

namespace gr::softfec::wlan::dsss {

/// Finds 802.11b packets, and decodes their PLCP header and their data. Positions count the samples
/// of the whole channel.
class plcp_decoder
{
public:
    plcp_decoder(antennas& input, const receiver_settings& settings);

    bool hears_preamble_before(int64_t position);

    /// After it has heard one, and again for as long as the result is incomplete. Empty if there is
    /// no new packet after all.
    std::optional<packet_outcome> decode(std::vector<frame>& frames);

private:
    std::optional<packet_outcome> wait_for(int64_t tick) const;
    packet_outcome decode_data(const synchronisation& sync, const header& announced,
                               std::vector<frame>& frames);

    antennas& d_input;
    bool d_keeps_bad;
    subchannel_view d_subchannel;
    barker_synchroniser d_synchroniser;
    instruction_set d_simd;
    std::unique_ptr<chip_demodulator> d_demodulator; ///< slow to make, and often not needed

    int64_t d_heard_at = 0;
    int64_t d_tried_until = INT64_MIN;
    std::optional<synchronisation> d_sync;
    std::optional<header> d_header;
};

} // namespace gr::softfec::wlan::dsss
