// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/iq_writer.h"

#include <gnuradio/sync_block.h>

#include <memory>

namespace gr::softfec {

/// Writes complex samples to a file. Each "rx_time" tag starts a new capture, and so does each
/// "rx_freq" tag, unless the settings have a frequency. After a failure it drops its input.
class SOFTFEC_API sample_sink : public virtual gr::sync_block
{
public:
    using sptr = std::shared_ptr<sample_sink>;
    static sptr make(const iq_writer::settings& settings);

    /// Finishes the file. Stopping the flowgraph does this too.
    virtual void close(const iq_writer::annotation_source& annotations) = 0;

    /// Why writing stopped; empty while all is well.
    virtual std::string error() const = 0;
};

} // namespace gr::softfec
