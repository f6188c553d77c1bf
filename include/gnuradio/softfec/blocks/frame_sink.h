// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/softfec/api.h>

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace gr::softfec {

/// Writes the PDUs of the port "frames" to a file; the path "-" is standard output.
class SOFTFEC_API frame_sink : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<frame_sink>;

    /// A pcap file with radiotap headers. The centre frequency is optional.
    static sptr make_pcap(const std::string& path, double frequency_hz = 0);

    /// A pcap file of the link type USER0, for frames that are not Wi-Fi.
    static sptr make_plain_pcap(const std::string& path);

    /// A line of JSON for each frame: its length, its FCS, and the scalars of its metadata. If the
    /// entry "has_fcs" is false, all its bytes stand in place of the FCS.
    static sptr make_json(const std::string& path);

    /// The frames' bytes alone, one after the other.
    static sptr make_raw(const std::string& path);

    /// Why writing stopped; empty while all is well.
    virtual std::string error() const = 0;
};

/// Keeps a receiver's PDUs, from the port "frames", for another thread. When some thousands wait,
/// it takes no more, and so holds back a receiver that has `max_queued_frames`.
class SOFTFEC_API frame_collector : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<frame_collector>;
    static sptr make();

    /// Its lines also have the vectors of the metadata, as their bytes in hexadecimal.
    static sptr make_with_vectors();

    /// A frame's line of JSON, and its bytes.
    using record = std::pair<std::string, std::vector<uint8_t>>;

    virtual std::vector<record> take() = 0;
};

} // namespace gr::softfec
