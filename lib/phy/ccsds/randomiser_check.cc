// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/randomiser_check.h"

#include <algorithm>

namespace gr::softfec::ccsds {
namespace {

constexpr size_t remembered_frames = 8; // AOS counts each virtual channel by itself

} // namespace

randomiser_check::randomiser_check(const format& form)
    : d_is_ambiguous(form.outer && form.outer->n == 255 && !form.marker_in_frame &&
                     form.frame_bytes >= header().size() && form.randomiser_period <= 255)
{
}

bool randomiser_check::counts_on(const header& now, const header& mask) const
{
    const auto counter = [&](const header& bytes, size_t length) {
        uint32_t value = 0;
        for (size_t i = 2; i < 2 + length; ++i)
            value = value << 8 | (bytes[i] ^ mask[i]);
        return value;
    };
    const bool as_tm = !d_recent.empty() && d_recent.back()[0] == now[0] &&
                       counter(d_recent.back(), 1) + 1 == counter(now, 1);
    return as_tm || std::any_of(d_recent.begin(), d_recent.end(), [&](const header& before) {
               return before[0] == now[0] && before[1] == now[1] &&
                      counter(before, 3) + 1 == counter(now, 3);
           });
}

void randomiser_check::see(const std::vector<uint8_t>& frame)
{
    if (!d_is_ambiguous)
        return;
    constexpr header randomiser{0xff, 0x48, 0x0e, 0xc0, 0x9a};
    header now;
    std::copy_n(frame.begin(), now.size(), now.begin());
    const bool has_other_version = (now[0] ^ randomiser[0]) >> 6 <= 1;
    ++d_frames;
    d_steps_as_given += counts_on(now, {}) ? 1 : 0;
    d_steps_otherwise += has_other_version && counts_on(now, randomiser) ? 1 : 0;
    d_recent.push_back(now);
    if (d_recent.size() > remembered_frames)
        d_recent.pop_front();
}

/// Under the wrong choice, every second step still looks right.
bool randomiser_check::suspects_other_choice() const
{
    return d_steps_otherwise >= 2 && d_steps_otherwise > d_steps_as_given &&
           4 * d_steps_otherwise >= d_frames;
}

} // namespace gr::softfec::ccsds
