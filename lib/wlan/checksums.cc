// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/checksums.h"

#include <gnuradio/softfec/wlan/packet.h>

#include <boost/crc.hpp>

namespace gr::softfec::wlan {
namespace {

uint32_t crc32(const uint8_t* bytes, size_t length)
{
    boost::crc_32_type crc;
    crc.process_bytes(bytes, length);
    return crc.checksum();
}

} // namespace

byte_string with_fcs(byte_string frame)
{
    const uint32_t fcs = crc32(frame.data(), frame.size());
    for (size_t i = 0; i < fcs_bytes; ++i)
        frame.push_back(fcs >> 8 * i & 0xff);
    return frame;
}

bool fcs_holds(const uint8_t* frame, size_t length)
{
    constexpr uint32_t crc_of_any_good_frame = 0x2144df1c;
    return length > fcs_bytes && crc32(frame, length) == crc_of_any_good_frame;
}

uint8_t header_crc(uint64_t bits, size_t count)
{
    boost::crc_basic<8> crc(0x07, 0xff, 0xff, false, true);
    for (size_t i = 0; i < count; ++i)
        crc.process_bit((bits >> i & 1) != 0);
    return crc.checksum();
}

} // namespace gr::softfec::wlan
