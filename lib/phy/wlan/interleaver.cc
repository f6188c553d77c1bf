// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/interleaver.h"

#include <algorithm>

namespace gr::softfec::wlan {

std::vector<uint16_t> interleaver_of(const field& description)
{
    const size_t bits = description.coded_bits_per_symbol();
    const size_t columns = description.tones->interleaver_columns;
    const size_t axis_bits = std::max<size_t>(bits_per_symbol(description.scheme) / 2, 1);
    std::vector<uint16_t> places(bits);
    for (size_t bit = 0; bit < bits; ++bit) {
        // Neighbours go to distant tones, and take turns in the strong and weak bits of a point.
        const size_t column = bit % columns;
        const size_t spread = bits / columns * column + bit / columns;
        places[bit] = spread - spread % axis_bits + (spread + bits - column) % axis_bits;
    }
    return places;
}

} // namespace gr::softfec::wlan
