// SPDX-License-Identifier: GPL-3.0-or-later
#include "target.h"

#include "base/arithmetic.h"
#include "phy/wlan/ampdu.h"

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

    const std::vector<byte_string> frames = deaggregate(psdu).frames;
    for (const byte_string& frame : frames)
        require(frame.size() >= 4 && with_fcs({frame.begin(), frame.end() - 4}) == frame,
                "every frame has a good FCS");
    require(std::count(frames.begin(), frames.end(), good) > 0, "junk costs no later frame");
    return 0;
}
