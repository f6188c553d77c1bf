// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/window_layout.h"

#include <algorithm>

namespace gr::softfec::turbo {

window_layout::window_layout(const parallel_code& code, size_t windows, size_t pitch,
                             instruction_set set)
    : windows(windows), length(divide_up(code.interleaver.size(), windows)),
      padding(windows * length - code.interleaver.size()), tail(code.memory()),
      pitch(pitch), parities{code.parities[0].size() == 1 ? 1U : 3U,
                             code.parities[1].size() == 1 ? 1U : 3U},
      outputs(1 + parities[0] + parities[1]), d_moves(byte_moves_for(set))
{
    const size_t steps = code.interleaver.size();
    const auto in_plane = [&](size_t step) {
        return static_cast<uint32_t>((step + padding) % length * pitch + (step + padding) / length);
    };
    d_links.resize(steps);
    for (size_t step = 0; step < steps; ++step)
        d_links[step] = {in_plane(code.interleaver[step]), in_plane(step)};
    if (padding == 0)
        find_row_sources();
    if (d_sources[0].empty())
        std::sort(d_links.begin(), d_links.end()); // for the cache

    bool is_in_order = padding == 0 && code.n() >= steps * outputs;
    for (const auto& [encoder, output, step] : code.sent) {
        const size_t row = output == 0 ? 0 : first_parity(encoder) + output - 1;
        is_in_order &= d_sent.size() >= steps * outputs || d_sent.size() == step * outputs + row;
        d_sent.push_back(step < steps ? in_channel(step + padding, row)
                                      : in_tail(encoder, step - steps, output));
    }
    d_in_order = is_in_order ? steps * outputs : 0;
    d_sent.erase(d_sent.begin(), d_sent.begin() + static_cast<ptrdiff_t>(d_in_order));
}

void window_layout::find_row_sources()
{
    constexpr uint32_t unknown = UINT32_MAX;
    for (const size_t to : {0, 1}) {
        d_sources[to].assign(length, {{}, unknown});
        for (const auto& link : d_links) {
            row_source& source = d_sources[to][link[to] / pitch];
            if (source.row != unknown && source.row != link[1 - to] / pitch) {
                d_sources = {};
                return;
            }
            source.row = link[1 - to] / pitch;
            for (size_t lane = 0; lane < source.lanes.size(); lane += windows)
                source.lanes[lane + link[to] % pitch] = lane + link[1 - to] % pitch;
        }
    }
}

} // namespace gr::softfec::turbo
