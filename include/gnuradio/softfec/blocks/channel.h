// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/channel/channel.h>
#include <gnuradio/sync_block.h>

namespace gr::softfec {

/// A fading channel with noise. The optional second output has a vector with each tap's gain.
class SOFTFEC_API channel_cc : public virtual gr::sync_block
{
public:
    using sptr = std::shared_ptr<channel_cc>;
    static sptr make(const std::vector<channel_tap>& taps, float noise_variance, uint64_t seed);

    virtual float noise_variance() const = 0;
    virtual void set_noise_variance(float variance) = 0;

    /// Starts afresh with as many other taps, and the same seed.
    virtual void set_taps(const std::vector<channel_tap>& taps) = 0;
};

} // namespace gr::softfec
