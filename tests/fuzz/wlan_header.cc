// SPDX-License-Identifier: GPL-3.0-or-later
// Any signal fields, given good checksums so that the receiver believes them.

#include "target.h"

#include "../cpp/wlan_headers.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <utility>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace gr::softfec::wlan;
    struct choices {
        uint64_t later_bits;
        uint16_t length;
        uint8_t legacy_mcs;
        uint8_t format;
        uint8_t silence; ///< in thousands of samples, so that the announced data can end; and the
                         ///< antennas
    };
    const auto input = fields_from<choices>(data, size);
    const auto format = static_cast<packet_format>(input.format % 4);
    const bool legacy = format == packet_format::legacy;
    auto samples = header_then_packet(
        legacy_signal{legacy ? input.legacy_mcs % 8 : 0, input.length % 4096U}.pack(),
        legacy ? std::nullopt : std::optional(with_good_crc(input.later_bits, format)), format);
    samples.resize(samples.size() + input.silence % 128 * size_t{1000});

    receiver_settings settings;
    settings.antennas = 1 + input.silence / 128;
    receiver tested(settings);
    const size_t early =
        tested
            .push_by_antenna(std::vector(settings.antennas, std::as_const(samples).data()),
                             samples.size())
            .size();
    require(early + tested.flush().size() == 1, "a header costs no later packet");
    return 0;
}
