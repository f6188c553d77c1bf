// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/tags.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace gr::softfec {

inline const pmt::pmt_t& code_key()
{
    static const pmt::pmt_t key = pmt::mp("code");
    return key;
}

inline bool starts_frame(const tag_t& tag)
{
    static const pmt::pmt_t frame_start = pmt::mp("frame_start");
    return tag.key == frame_start || tag.key == code_key();
}

/// Null for an empty key, which no tag has.
inline pmt::pmt_t length_key_of(const std::string& key)
{
    return key.empty() ? nullptr : pmt::mp(key);
}

/// The length of the packet that the tag starts; 0 for any other tag.
inline uint64_t packet_length(const tag_t& tag, const pmt::pmt_t& length_key)
{
    if (tag.key != length_key)
        return 0;
    constexpr uint64_t longest = uint64_t{1} << 40;
    const uint64_t length = pmt::is_uint64(tag.value)    ? pmt::to_uint64(tag.value)
                            : pmt::is_integer(tag.value) ? pmt::to_long(tag.value)
                                                         : 0;
    return length <= longest ? length : 0;
}

inline void sort_by_offset(std::vector<tag_t>& tags)
{
    std::stable_sort(tags.begin(), tags.end(), tag_t::offset_compare);
}

} // namespace gr::softfec
