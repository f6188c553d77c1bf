// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/announcement.h"
#include "phy/wlan/channel_trainer.h"
#include "phy/wlan/field_decoder.h"
#include "phy/wlan/field_demapper.h"

namespace gr::softfec::wlan {

struct packet_outcome {
    packet_result result;
    /// Where the search goes on. If incomplete: how far the samples must reach for another try.
    int64_t position;
};

/// Reads the header of a packet, tells its format, and decodes its frames.
class packet_decoder
{
public:
    packet_decoder(sample_history& history, fourier_transform& transform,
                   const receiver_settings& settings);

    /// Appends the packet's good frames. It keeps no state from one call to the next.
    packet_outcome decode(const synchronisation& sync, std::vector<frame>& frames);

private:
    template <class Signal>
    std::optional<Signal> read_signal(const field& description);
    packet_outcome decode_he(size_t legacy_length, std::vector<frame>& frames);
    packet_outcome decode_announced(const announcement_or_drop& announced,
                                    std::vector<frame>& frames);
    packet_outcome decode_data(const packet_mode& mode, const field& data,
                               std::vector<frame>& frames);

    /// The sample so many ticks after the start of the next symbol.
    int64_t position(int64_t ticks = 0) const
    {
        return d_cursor.sample_at(d_cursor.now.time + ticks);
    }

    /// Empty if the samples of the next `ticks` are there.
    std::optional<packet_outcome> wait_for(size_t ticks) const;
    packet_outcome stop(packet_result result) const;

    sample_history& d_history;
    int d_width;
    packet_cursor d_cursor;
    channel_trainer d_trainer;
    field_demapper d_demapper;
    field_decoder d_fields;
    byte_string d_psdu;
    /// If the packet fails, the search for the next goes on from here.
    int64_t d_trusted_until = 0;
};

} // namespace gr::softfec::wlan
