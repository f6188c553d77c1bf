// SPDX-License-Identifier: GPL-3.0-or-later
#include "target.h"

#include "base/arithmetic.h"
#include "phy/wlan/format/ampdu.h"

#include <algorithm>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace gr::softfec::wlan;
    const byte_string good = with_fcs(byte_string(30, 7));
    const byte_string subframe = aggregate({good});
    byte_string psdu(data, data + size);
    frame_without_delimiter(psdu);
    deaggregate(psdu);
    psdu.resize(gr::softfec::round_up(size, 4));
    psdu.insert(psdu.end(), subframe.begin(), subframe.end());

    bool has_found_good = false;
    for (const auto& [start, length, fcs_ok] : deaggregate(psdu).subframes) {
        require(start + length <= psdu.size(), "a frame lies in its PSDU");
        const byte_string frame(psdu.data() + start, psdu.data() + start + length);
        require(!fcs_ok || (length >= 4 && with_fcs({frame.begin(), frame.end() - 4}) == frame),
                "a good frame has a good FCS");
        has_found_good |= fcs_ok && frame == good;
    }
    require(has_found_good, "junk costs no later frame");
    return 0;
}
