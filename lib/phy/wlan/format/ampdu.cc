// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/ampdu.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "phy/wlan/format/checksums.h"

#include <boost/crc.hpp>
#include <zlib.h>

#include <algorithm>
#include <optional>

namespace gr::softfec::wlan {
namespace {

// IEEE 802.11-2020, 9.7.1.
constexpr size_t delimiter_bytes = 4;
constexpr uint8_t signature = 0x4e;
constexpr size_t max_ht_frame_bytes = 4095;
constexpr size_t max_frame_bytes = 11454;

/// From VHT on, the length has two more bits, below its low ones; and a flag marks the end.
void append_delimiter(byte_string& psdu, size_t length, bool at_end)
{
    const size_t fields = (length & 0xfff) << 4 | length >> 12 << 2 | (at_end ? 1 : 0);
    psdu.insert(psdu.end(), {static_cast<uint8_t>(fields), static_cast<uint8_t>(fields >> 8),
                             header_crc(fields, 16), signature});
}

std::optional<size_t> announced_length(const uint8_t* delimiter)
{
    const unsigned fields = delimiter[0] | delimiter[1] << 8;
    if (delimiter[3] != signature || delimiter[2] != header_crc(fields, 16))
        return std::nullopt;
    return fields >> 4 | (fields >> 2 & 3) << 12;
}

/// Checks frames in one PSDU in bounded time, though false delimiters announce the same bytes over
/// and over.
class fcs_checker
{
public:
    explicit fcs_checker(const byte_string& psdu) : d_psdu(psdu) {}

    bool holds(size_t at, size_t length)
    {
        if ((d_checked += length) <= 2 * d_psdu.size() || length <= fcs_bytes)
            return fcs_holds(d_psdu.data() + at, length);
        for (size_t i = d_crc_before.size() - 1; i < at + length; ++i)
            d_crc_before.push_back(::crc32_z(d_crc_before[i], &d_psdu[i], 1));
        return d_crc_before[at + length] == ::crc32_combine(d_crc_before[at], crc_of_any_good_frame,
                                                            static_cast<z_off_t>(length));
    }

private:
    const byte_string& d_psdu;
    size_t d_checked = 0;
    std::vector<uint32_t> d_crc_before{0};
};

} // namespace

byte_string aggregate(const std::vector<byte_string>& frames, packet_format format)
{
    const bool ht = format == packet_format::ht;
    byte_string psdu;
    for (const byte_string& frame : frames) {
        require_range("the bytes in an aggregated frame", frame.size(), size_t{1},
                      ht ? max_ht_frame_bytes : max_frame_bytes);
        psdu.resize(round_up(psdu.size(), delimiter_bytes));
        append_delimiter(psdu, frame.size(), !ht && frames.size() == 1);
        psdu.insert(psdu.end(), frame.begin(), frame.end());
    }
    return psdu;
}

void pad_aggregate(byte_string& psdu, size_t bytes)
{
    psdu.resize(std::min(round_up(psdu.size(), delimiter_bytes), bytes));
    while (psdu.size() + delimiter_bytes <= bytes)
        append_delimiter(psdu, 0, true);
    psdu.resize(bytes);
}

psdu_contents deaggregate(const byte_string& psdu)
{
    psdu_contents contents;
    fcs_checker checker(psdu);
    for (size_t at = 0, end_of_bad = 0; at + delimiter_bytes <= psdu.size();) {
        const auto length = announced_length(&psdu[at]);
        at += delimiter_bytes;
        if (length == size_t{0})
            continue; // padding
        const bool fits = length && at + *length <= psdu.size();
        if (fits && checker.holds(at, *length)) {
            contents.subframes.push_back({at, *length, true});
            at += round_up(*length, delimiter_bytes);
            continue;
        }
        contents.damaged = true;
        if (fits && at >= end_of_bad) {
            contents.subframes.push_back({at, *length, false});
            end_of_bad = at + *length;
        }
    }
    return contents;
}

psdu_contents frame_without_delimiter(const byte_string& psdu)
{
    constexpr size_t shortest_frame = 14;
    if (psdu.size() < shortest_frame || announced_length(psdu.data()))
        return {};
    boost::crc_32_type crc;
    for (size_t length = 1; length <= std::min(psdu.size(), max_frame_bytes); ++length) {
        crc.process_byte(psdu[length - 1]);
        if (crc.checksum() == crc_of_any_good_frame && length >= shortest_frame)
            return {{{0, length, true}}};
    }
    return {};
}

bool psdu_contents::has_good_frame() const
{
    return std::any_of(subframes.begin(), subframes.end(),
                       [](const subframe& one) { return one.fcs_ok; });
}

psdu_contents contents_of(const byte_string& psdu, const packet_mode& mode)
{
    if (!mode.aggregated) {
        const bool holds = fcs_holds(psdu.data(), psdu.size());
        return {{{0, psdu.size(), holds}}, !holds};
    }
    psdu_contents contents = deaggregate(psdu);
    // Waveform generators may leave the delimiter out.
    if (!contents.has_good_frame() && mode.format != packet_format::ht)
        if (psdu_contents bare = frame_without_delimiter(psdu); bare.has_good_frame())
            return bare;
    // With no delimiter to be read, the best guess is a single frame.
    if (contents.subframes.empty() && contents.damaged && psdu.size() > delimiter_bytes)
        contents.subframes.push_back(
            {delimiter_bytes, std::min(psdu.size() - delimiter_bytes, max_frame_bytes), false});
    return contents;
}

void keep_good_subframes(const byte_string& earlier, const psdu_contents& contents,
                         byte_string& later)
{
    for (const auto& [start, length, fcs_ok] : contents.subframes)
        if (const size_t first = excess(start, delimiter_bytes); fcs_ok)
            std::copy_n(&earlier[first], start + length - first, &later[first]);
}

void append_frames(const byte_string& psdu, const psdu_contents& contents, bool keep_bad,
                   const frame& description, std::vector<frame>& frames)
{
    for (const auto& [start, length, fcs_ok] : contents.subframes)
        if (fcs_ok || keep_bad) {
            frame& found = frames.emplace_back(description);
            found.bytes.assign(psdu.data() + start, psdu.data() + start + length);
            found.fcs_ok = fcs_ok;
        }
}

} // namespace gr::softfec::wlan
