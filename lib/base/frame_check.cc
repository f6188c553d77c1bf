// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/frame_check.h"

#include <zlib.h>

namespace gr::softfec {

uint32_t crc32_of(const uint8_t* bytes, size_t length)
{
    return ::crc32_z(0, bytes, length);
}

void append_fcs(std::vector<uint8_t>& frame)
{
    const uint32_t fcs = crc32_of(frame.data(), frame.size());
    for (size_t i = 0; i < fcs_bytes; ++i)
        frame.push_back(fcs >> 8 * i & 0xff);
}

bool fcs_holds(const uint8_t* frame, size_t length)
{
    return length > fcs_bytes && crc32_of(frame, length) == crc_of_any_good_frame;
}

} // namespace gr::softfec
