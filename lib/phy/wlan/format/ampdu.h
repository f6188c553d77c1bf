// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/receiver.h>

// An A-MPDU is a series of frames, each after a four-byte delimiter and padded to four bytes.

namespace gr::softfec::wlan {

byte_string aggregate(const std::vector<byte_string>& frames,
                      packet_format format = packet_format::ht);

/// Fills an A-MPDU up with empty subframes, as VHT and HE need.
void pad_aggregate(byte_string& psdu, size_t bytes);

struct psdu_contents {
    struct subframe {
        size_t start;
        size_t length;
        bool fcs_ok;
    };

    std::vector<subframe> subframes; ///< in order; a bad one overlaps no other bad one
    bool damaged = false;            ///< something but good frames and padding was there

    bool has_good_frame() const;
};

/// Steps over damage, so a bad delimiter or frame costs no other frame.
psdu_contents deaggregate(const byte_string& psdu);

/// A frame at the very start, of whatever length makes its FCS hold.
psdu_contents frame_without_delimiter(const byte_string& psdu);

psdu_contents contents_of(const byte_string& psdu, const packet_mode& mode);

/// Copies the good subframes of one try at an A-MPDU into another, with their delimiters.
void keep_good_subframes(const byte_string& earlier, const psdu_contents& contents,
                         byte_string& later);

/// A frame for each good subframe, and for the others if they are wanted.
void append_frames(const byte_string& psdu, const psdu_contents& contents, bool keep_bad,
                   const frame& description, std::vector<frame>& frames);

} // namespace gr::softfec::wlan
