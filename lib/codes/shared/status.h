// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <algorithm>
#include <vector>

namespace gr::softfec {

/// The status of two parts taken together.
inline decode_status worse_of(decode_status a, decode_status b)
{
    return {std::max(a.iterations, b.iterations), a.checks_hold && b.checks_hold};
}

inline decode_status worst_of(const std::vector<decode_status>& frames)
{
    decode_status worst{0, true};
    for (const decode_status& frame : frames)
        worst = worse_of(worst, frame);
    return worst;
}

} // namespace gr::softfec
