// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pcap_file.h"

#include "base/reject.h"

namespace gr::softfec {
namespace {

constexpr uint32_t microsecond_magic = 0xa1b2c3d4;
constexpr uint32_t version_2_4 = 2 | 4 << 16;
constexpr uint32_t snapshot_length = 262144;

} // namespace

pcap_file::pcap_file(const std::string& path, link_type type) : d_file(path)
{
    std::string header;
    for (const uint32_t word :
         {microsecond_magic, version_2_4, 0U, 0U, snapshot_length, static_cast<uint32_t>(type)})
        put(header, word);
    d_file.append(header);
    d_file.flush();
}

void pcap_file::write(uint64_t microseconds, const std::string& header,
                      const std::vector<uint8_t>& frame)
{
    const size_t length = header.size() + frame.size();
    require_range("the bytes in a pcap record", length, 0U, snapshot_length);
    std::string record;
    put<uint32_t>(record, microseconds / 1000000);
    put<uint32_t>(record, microseconds % 1000000);
    put<uint32_t>(record, length);
    put<uint32_t>(record, length);
    d_file.append(
        record.append(header).append(reinterpret_cast<const char*>(frame.data()), frame.size()));
}

} // namespace gr::softfec
