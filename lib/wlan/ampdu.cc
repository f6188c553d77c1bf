// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/ampdu.h"

#include "common/arithmetic.h"
#include "common/reject.h"
#include "wlan/checksums.h"

#include <optional>

namespace gr::softfec::wlan {
namespace {

constexpr size_t delimiter_bytes = 4;
constexpr uint8_t signature = 0x4e;
constexpr size_t max_frame_bytes = 4095;

std::optional<size_t> announced_length(const uint8_t* delimiter)
{
    const unsigned fields = delimiter[0] | delimiter[1] << 8;
    if (delimiter[3] != signature || delimiter[2] != header_crc(fields, 16))
        return std::nullopt;
    return fields >> 4;
}

} // namespace

byte_string aggregate(const std::vector<byte_string>& frames)
{
    byte_string psdu;
    for (const byte_string& frame : frames) {
        require_range("the bytes in an aggregated frame", frame.size(), size_t{1}, max_frame_bytes);
        psdu.resize(round_up(psdu.size(), delimiter_bytes));
        const size_t fields = frame.size() << 4;
        psdu.insert(psdu.end(), {static_cast<uint8_t>(fields), static_cast<uint8_t>(fields >> 8),
                                 header_crc(fields, 16), signature});
        psdu.insert(psdu.end(), frame.begin(), frame.end());
    }
    return psdu;
}

psdu_contents deaggregate(const byte_string& psdu)
{
    psdu_contents contents;
    for (size_t at = 0; at + delimiter_bytes <= psdu.size();) {
        const auto length = announced_length(&psdu[at]);
        at += delimiter_bytes;
        if (length == size_t{0})
            continue; // padding
        const uint8_t* frame = psdu.data() + at;
        if (length && at + *length <= psdu.size() && fcs_holds(frame, *length)) {
            contents.frames.emplace_back(frame, frame + *length);
            at += round_up(*length, delimiter_bytes);
        } else {
            contents.damaged = true;
        }
    }
    return contents;
}

} // namespace gr::softfec::wlan
