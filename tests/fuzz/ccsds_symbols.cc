// SPDX-License-Identifier: GPL-3.0-or-later
// Any soft symbols, with any framing.

#include "target.h"

#include <gnuradio/softfec/ccsds.h>

#include <array>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace gr::softfec::ccsds;
    struct choices {
        uint8_t code;
        uint8_t flags;
        uint8_t frame_bytes;
    };
    const auto input = fields_from<choices>(data, size);
    constexpr std::array codes{"conv-ccsds", "none", "conv:g=171/133,puncture=110110", "conv-lte"};
    settings link;
    link.scheme = modulation::none;
    link.code = codes[input.code % codes.size()];
    link.outer = (input.flags & 1) != 0 ? "none" : "rs-255-223";
    link.frame_bytes = 4 + input.frame_bytes % 200;
    link.differential = (input.flags & 2) != 0;
    link.marker_in_frame = (input.flags & 4) != 0;
    link.marker = (input.flags & 8) != 0 ? "none" : "";

    // A true marker gives the fuzzer its way in.
    std::vector<uint8_t> first{0x1a, 0xcf, 0xfc, 0x1d};
    first.resize(link.frame_bytes);
    std::vector<std::complex<float>> symbols = transmitter(link).transmit(first);
    for (size_t i = sizeof input; i < size; ++i)
        if (const auto value = static_cast<float>(static_cast<int8_t>(data[i]));
            i + 64 < symbols.size())
            symbols[i + 64] = value / 64;
        else
            symbols.emplace_back(value);
    receiver tested(link);
    std::vector<frame> found = tested.push(symbols.data(), symbols.size());
    for (const frame& last : tested.flush())
        found.push_back(last);
    for (const frame& one : found)
        require(one.data.size() == link.frame_bytes, "a frame has its length");
    return 0;
}
