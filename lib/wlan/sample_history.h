// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/tone_plan.h"

#include <cstdint>

namespace gr::softfec::wlan {

/// The recent part of a stream, addressed by sample number.
class sample_history
{
public:
    /// Stores zero for a value that is not finite, or whose square would leave the range of floats.
    void append(const sample* samples, size_t count);
    void forget_before(int64_t position);

    /// After this, waiting for more samples is in vain.
    void close() { d_closed = true; }
    /// Starts a new stream, which has none of the old samples.
    void reopen();

    int64_t end() const { return d_first + static_cast<int64_t>(d_samples.size()); }

    /// Whether what lies before `position` is as complete as it will ever be.
    bool settled_until(int64_t position) const { return d_closed || position <= end(); }

    /// The samples from `position` on, with zeros outside the stream. Valid until the next call.
    const sample* view(int64_t position, size_t count);

private:
    sample_vector d_samples;
    sample_vector d_padded;
    int64_t d_first = 0;
    bool d_closed = false;
};

} // namespace gr::softfec::wlan
