// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>
#include <gnuradio/sync_block.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace gr::softfec {

/// Samples from a source block of gr-uhd or gr-soapy, for a single run, with an output for each of
/// its channels.
///
/// A thread of its own reads the radio into a queue, so that the receiver may pause. Samples are
/// tagged "rx_time", in UTC. If the radio fails or falls silent, the stream ends in good order.
class SOFTFEC_API radio_source : public virtual gr::sync_block
{
public:
    using sptr = std::shared_ptr<radio_source>;

    struct chunk {
        uint64_t position; ///< of its first sample in the stream
        int64_t time_ns;
        bool follows_gap;
        size_t count;
        std::vector<gr_complex> samples; ///< the channels take turns
    };

    /// With `is_recorded`, a second and much longer queue serves next_recorded().
    static sptr make(const basic_block_sptr& device, double rate, uint64_t max_samples,
                     bool is_recorded);

    /// Stops the radio. The stream ends after what is queued.
    virtual void finish() = 0;

    /// Waits for the next samples; null after the last. A recorder that falls too far behind
    /// misses some, and never holds up the receiver.
    virtual std::shared_ptr<const chunk> next_recorded() = 0;

    virtual uint64_t samples() const = 0;
    virtual uint64_t overflows() const = 0;

    /// Why the radio stopped early, or could not be stopped; empty while all is well.
    virtual std::string failure() const = 0;
};

} // namespace gr::softfec
