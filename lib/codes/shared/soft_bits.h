// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace gr::softfec {

/// NaN is an erasure.
inline float limited(float soft_bit, float limit)
{
    return std::isnan(soft_bit) ? 0 : std::min(std::max(soft_bit, -limit), limit);
}

/// A function from a decoder's own values, which have this gain and are positive for 0, to soft
/// bits.
inline auto soft_bit_converter(float gain)
{
    return [scale = -1 / gain](float value) { return limited(scale * value, FLT_MAX); };
}

/// Whether any soft bit is not an erasure.
template <class SoftBits>
bool has_evidence(const SoftBits& soft_bits, size_t count)
{
    // Growing runs without a branch are fast both for a signal and for silence.
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = std::min(8 * first + 4, count);
        int found = 0;
        for (size_t i = first; i < end; ++i)
            found |= static_cast<int>(std::abs(soft_bits[i]) > 0);
        if (found != 0)
            return true;
    }
    return false;
}

} // namespace gr::softfec
