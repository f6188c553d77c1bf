// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace gr::softfec::link {

/// Version 2 sends unit `step * j mod units` in slot j, so that a fade costs every codeword a
/// little. The step is the first number from 0.382 of the units that shares no factor with them.
/// That golden section keeps the units of any stretch of slots evenly apart.
///
/// A unit has `width` items. With `undo`, the items go from their slots back to their order.
template <class Item>
void interleave(std::vector<Item>& items, size_t units, size_t width, bool undo)
{
    size_t step = units * 382 / 1000;
    while (std::gcd(step, units) != 1)
        ++step;
    const std::vector<Item> before = items;
    for (size_t slot = 0, unit = 0; slot < units; ++slot) {
        for (size_t i = 0; i < width; ++i)
            items[(undo ? unit : slot) * width + i] = before[(undo ? slot : unit) * width + i];
        unit += step;
        unit -= unit >= units ? units : 0;
    }
}

} // namespace gr::softfec::link
