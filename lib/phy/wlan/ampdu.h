// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/packet.h>

// An A-MPDU is a series of frames, each after a four-byte delimiter and padded to four bytes.

namespace gr::softfec::wlan {

byte_string aggregate(const std::vector<byte_string>& frames,
                      packet_format format = packet_format::ht);

/// Fills an A-MPDU up with empty subframes, as VHT and HE need.
void pad_aggregate(byte_string& psdu, size_t bytes);

struct psdu_contents {
    std::vector<byte_string> frames; ///< those whose FCS holds
    bool damaged = false;            ///< something else was there too
};

/// Steps over damage, so a bad delimiter or frame costs no other frame.
psdu_contents deaggregate(const byte_string& psdu);

/// A frame at the very start, of whatever length makes its FCS hold.
psdu_contents frame_without_delimiter(const byte_string& psdu);

} // namespace gr::softfec::wlan
