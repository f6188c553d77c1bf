// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/output_file.h"

#include <cstdint>
#include <vector>

namespace gr::softfec {

/// Appends an integer, lowest byte first.
template <class Integer>
void put(std::string& out, Integer value)
{
    for (size_t byte = 0; byte < sizeof value; ++byte)
        out.push_back(static_cast<char>(value >> 8 * byte));
}

class pcap_file
{
public:
    enum class link_type : uint32_t { radiotap = 127, user_0 = 147 };

    pcap_file(const std::string& path, link_type type);

    void write(uint64_t microseconds, const std::string& header, const std::vector<uint8_t>& frame);
    void flush() { d_file.flush(); }

private:
    output_file d_file;
};

} // namespace gr::softfec
