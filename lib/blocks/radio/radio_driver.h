// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/softfec/api.h>

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gr::softfec {

/// Calls a source or a sink of gr-uhd or gr-soapy directly. In a flowgraph, what such a block
/// throws is only logged, hangs the start, or aborts the stop; here it reaches the caller.
///
/// One thread at a time may use it, except for complaint().
class SOFTFEC_API radio_driver
{
public:
    explicit radio_driver(const basic_block_sptr& device);
    radio_driver(const radio_driver&) = delete;
    radio_driver& operator=(const radio_driver&) = delete;
    ~radio_driver();

    void start();
    /// Does nothing unless it is running.
    void stop();

    struct reading {
        size_t count;
        bool follows_gap;               ///< also true of the first samples
        std::optional<int64_t> time_ns; ///< after a gap, if the radio has a clock
    };

    size_t channels() const { return d_channels; }

    /// These may time out, and then have a count of zero. Counts are for each channel, and in the
    /// samples the channels take turns.
    reading read(gr_complex* samples, size_t room);
    size_t write(const gr_complex* samples, size_t count);

    /// For a sink with the length tag "packet_len".
    void begin_burst(size_t length);

    /// The most samples that one call passes on.
    size_t transfer_size() const;

    /// How often the sink has reported each event, by gr-uhd's names: "burst_ack", "underflow"...
    std::map<std::string, uint64_t> events();

    /// The block's last warning since it last passed samples on; gr-soapy throws nothing.
    std::string complaint() const;

private:
    class log_sink;

    void forget_tags();

    block_sptr d_device;
    size_t d_channels = 1;
    std::vector<gr_complex> d_by_channel;
    buffer_sptr d_buffer; ///< only for the tags
    std::shared_ptr<log_sink> d_log;
    basic_block_sptr d_mailbox;
    std::map<std::string, uint64_t> d_events;
    bool d_has_gap = true;
    bool d_is_running = false;
};

} // namespace gr::softfec
