// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/field.h"
#include "phy/wlan/rx/antennas.h"

namespace gr::softfec::wlan::dsss {

/// The samples of 20 MHz of a channel, a tick apart. Half of a wide channel is filtered out only
/// where it is asked for.
class subchannel_view
{
public:
    subchannel_view(antennas& input, const receiver_settings& settings)
        : d_input(input), d_width(width_of(settings.bandwidth_mhz))
    {
        if (d_width > 1)
            d_filter = interpolating_filter::low_pass(d_width, margin, settings.simd);
    }

    /// It reads so many ticks beyond those that it gives.
    static constexpr int margin = 4;

    int width() const { return d_width; }
    size_t antenna_count() const { return d_input.count(); }
    void choose(int subchannel) { d_is_upper = subchannel == 1; }

    /// Valid until the next call.
    const sample* view(size_t antenna, int64_t tick, size_t count)
    {
        if (!d_filter)
            return d_input.view(antenna, tick, count);
        const int64_t first = (tick - margin) * d_width;
        d_centred.resize((count + 2 * margin) * d_width);
        const sample* wide = d_input.view(antenna, first, d_centred.size());
        const sample quarter(0, d_is_upper ? -1 : 1);
        const std::array<sample, 4> turns{1, quarter, -1, -quarter};
        for (size_t i = 0; i < d_centred.size(); ++i)
            d_centred[i] = wide[i] * turns[(static_cast<uint64_t>(first) + i) % turns.size()];
        grow(d_narrow, count);
        d_filter->apply(&d_centred[margin * d_width], 0, to_fixed_time(d_width), count,
                        d_narrow.data());
        return d_narrow.data();
    }

private:
    antennas& d_input;
    int d_width;
    bool d_is_upper = false;
    std::optional<interpolating_filter> d_filter;
    sample_vector d_centred;
    sample_vector d_narrow;
};

} // namespace gr::softfec::wlan::dsss
