// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/field.h"

namespace gr::softfec::wlan {

/// Which of a field's points a space-time stream sends in a symbol. The points lie in rows, one for
/// each symbol and stream. With STBC, the second stream sends a pair d0, d1 as -d1*, d0*:
/// IEEE 802.11-2020, 19.3.11.9.2.
class point_source
{
public:
    point_source(const field& description, size_t symbol, size_t stream)
        : d_is_coded(description.stbc && stream == 1), d_sign(symbol % 2 == 0 ? -1 : 1),
          d_row(d_is_coded ? symbol ^ 1 : symbol * description.streams + stream)
    {
    }

    size_t row() const { return d_row; }
    sample sent_for(sample point) const { return d_is_coded ? d_sign * std::conj(point) : point; }

private:
    bool d_is_coded;
    float d_sign;
    size_t d_row;
};

} // namespace gr::softfec::wlan
