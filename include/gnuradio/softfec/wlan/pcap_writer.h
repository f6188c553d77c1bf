// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/receiver.h>

namespace gr::softfec {
class pcap_file;
}

namespace gr::softfec::wlan {

/// Writes frames to a pcap file with radiotap headers. A frame's time is the start of its packet:
/// `time_ns`, or else its place in the stream. A failed write throws std::system_error and leaves a
/// valid file.
class SOFTFEC_API pcap_writer
{
public:
    /// The path "-" is standard output. With a centre frequency of zero, each frame's own counts.
    explicit pcap_writer(const std::string& path, double frequency_hz = 0);
    pcap_writer(const pcap_writer&) = delete;
    pcap_writer& operator=(const pcap_writer&) = delete;
    ~pcap_writer();

    void write(const frame& received);
    /// For a frame, with its FCS, of which nothing else is known.
    void write(const byte_string& bytes);
    void flush();

private:
    uint16_t d_megahertz;
    std::unique_ptr<pcap_file> d_file;
    uint64_t d_last_microseconds = 0;
};

} // namespace gr::softfec::wlan
