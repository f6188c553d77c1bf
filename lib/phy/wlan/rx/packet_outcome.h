// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

namespace gr::softfec::wlan {

enum class packet_result {
    decoded,
    bad_header,
    bad_fcs,
    truncated,
    no_data,
    unsupported_format,
    unsupported_streams,
    unsupported_bandwidth,
    unsupported_stbc,
    unsupported_multi_user,
    unsupported_dcm,
    needs_second_antenna,
    incomplete, ///< not known yet: more samples are needed
};

struct packet_outcome {
    packet_result result;
    /// Where the search goes on. If incomplete: how far the samples must reach for another try.
    int64_t position;
};

} // namespace gr::softfec::wlan
