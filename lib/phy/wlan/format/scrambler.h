// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/packet.h>

// The sequence of x^7 + x^4 + 1, which scrambles the data and sets the pilots' polarity:
// IEEE 802.11-2020, 17.3.5.5 and 17.3.5.10.

namespace gr::softfec::wlan {

/// The SERVICE field and the PSDU as scrambled bits, and then `padding` scrambled zeros.
std::vector<uint8_t> scramble(const byte_string& psdu, size_t padding, int seed,
                              uint16_t service = 0);

/// The PSDU from the received bits. The SERVICE field starts with zeros, which reveal the seed.
void descramble(const uint8_t* bits, size_t psdu_bytes, byte_string& psdu);

float pilot_polarity(size_t symbol);

} // namespace gr::softfec::wlan
