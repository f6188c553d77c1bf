// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/tags.h>

#include <algorithm>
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

inline void sort_by_offset(std::vector<tag_t>& tags)
{
    std::stable_sort(tags.begin(), tags.end(), tag_t::offset_compare);
}

} // namespace gr::softfec
