// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/packet.h>

// An A-MPDU is a series of frames, each after a four-byte delimiter and padded to four bytes.

namespace gr::softfec::wlan {

byte_string aggregate(const std::vector<byte_string>& frames);

struct psdu_contents {
    std::vector<byte_string> frames; ///< those whose FCS holds
    bool damaged = false;            ///< something else was there too
};

/// Steps over damage, so a bad delimiter or frame costs no other frame.
psdu_contents deaggregate(const byte_string& psdu);

} // namespace gr::softfec::wlan
