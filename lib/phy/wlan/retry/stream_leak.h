// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/rx/channel_estimate.h"

namespace gr::softfec::wlan {

/// A phase step between two training symbols leaks each stream's channel into the other's, and HT
/// has no pilots that show it. But the cyclic shift gives the streams different delays, so the leak
/// makes each channel rough. This finds the step that leaves them smoothest, and undoes it.
void remove_stream_leak(channel_estimate& channel);

} // namespace gr::softfec::wlan
