// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/checksums.h"

#include <gnuradio/softfec/wlan/packet.h>

#include <boost/crc.hpp>

namespace gr::softfec::wlan {

byte_string with_fcs(byte_string frame)
{
    append_fcs(frame);
    return frame;
}

uint8_t header_crc(uint64_t bits, size_t count)
{
    boost::crc_basic<8> crc(0x07, 0xff, 0xff, false, true);
    for (size_t i = 0; i < count; ++i)
        crc.process_bit((bits >> i & 1) != 0);
    return crc.checksum();
}

} // namespace gr::softfec::wlan
