// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/field_decoder.h"
#include "wlan/packet_reader.h"

namespace gr::softfec::wlan {

enum class packet_fate {
    decoded,
    bad_header,
    bad_fcs,
    truncated,
    no_data,
    unsupported_format,
    unsupported_streams,
    unsupported_bandwidth,
    unsupported_stbc,
    incomplete, ///< not known yet: more samples are needed
};

struct packet_outcome {
    packet_fate fate;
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
    packet_outcome step_over_vht(const float* both_axes);
    packet_outcome decode_ht(std::vector<frame>& frames);
    packet_outcome decode_data(const packet_mode& mode, size_t psdu_bytes,
                               std::vector<frame>& frames);

    /// Empty if the next `samples` are there.
    std::optional<packet_outcome> wait_for(size_t samples) const;
    packet_outcome stop(packet_fate fate) const;

    sample_history& d_history;
    packet_reader d_reader;
    field_decoder d_fields;
    byte_string d_psdu;
    /// If the packet fails, the search for the next goes on from here.
    int64_t d_trusted_until = 0;
};

} // namespace gr::softfec::wlan
