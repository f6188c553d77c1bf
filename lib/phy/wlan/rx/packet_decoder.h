// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/ampdu.h"
#include "phy/wlan/retry/retrier.h"
#include "phy/wlan/rx/field_decoder.h"
#include "phy/wlan/rx/rx_vector.h"

namespace gr::softfec::wlan {

/// Reads the header of an OFDM packet, tells its format, and decodes its frames.
class packet_decoder
{
public:
    packet_decoder(const antennas& input, fourier_transform& transform,
                   const receiver_settings& settings);

    /// Appends the packet's frames. An incomplete one is begun afresh in the next call.
    packet_outcome decode(const synchronisation& sync, std::vector<frame>& frames);

    /// The first try of `decode`, in two steps for two threads. The first returns the packet's end,
    /// unless its header stops it; the second gives frames only if all of the packet is sound.
    std::optional<int64_t> decode_header(const synchronisation& sync, fourier_transform& transform);
    bool finish(fourier_transform& transform, std::vector<frame>& frames);

private:
    /// `decoded` and the packet's end, if data follows.
    packet_outcome read_header(const synchronisation& sync, const interference* known);
    packet_outcome attempt(const synchronisation& sync, const interference* known);
    packet_outcome attempt_despite_interference(synchronisation sync, packet_outcome first);
    template <class Signal>
    std::optional<Signal> read_signal(const field& description);
    packet_outcome read_he_header(size_t legacy_length);
    packet_outcome expect_signalled(const rx_vector_or_drop& signalled);
    packet_outcome expect_data(const packet_mode& mode, const field& data, size_t ticks_before);
    packet_outcome decode_data();
    void give(std::vector<frame>& frames) const;
    packet_outcome outcome_of_data() const;

    /// The sample so many ticks after the start of the next symbol.
    int64_t position(int64_t ticks = 0) const
    {
        return d_cursor.sample_at(d_cursor.now.time + ticks);
    }

    /// Empty if the samples of the next `ticks` are there.
    std::optional<packet_outcome> wait_for(size_t ticks) const;
    packet_outcome stop(packet_result result) const;

    const antennas& d_input;
    receiver_reach d_reach;
    bool d_may_retry;
    bool d_keeps_bad;
    packet_cursor d_cursor;
    channel_smoothers d_smoothers;
    channel_trainer d_trainer;
    field_demapper d_demapper;
    field_reader d_reader;
    field_decoder d_fields;
    retrier d_retrier;

    // Of the last attempt. The reading is null unless that came as far as the data.
    field_reading* d_reading = nullptr;
    packet_mode d_mode;
    field d_data;
    size_t d_ticks_before_data = 0; ///< after the header
    byte_string d_psdu;
    psdu_contents d_contents;
    /// If the packet fails, the search for the next goes on from here.
    int64_t d_trusted_until = 0;
};

} // namespace gr::softfec::wlan
