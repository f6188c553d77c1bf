// SPDX-License-Identifier: GPL-3.0-or-later
// Any physical-layer header before a good frame, and any baseband frames with a good CRC.

#include "target.h"

#include "dsp/pulse_shaper.h"
#include "phy/dvbs2/baseband.h"
#include "phy/dvbs2/format.h"

namespace {

using namespace gr::softfec;
using namespace dvbs2;

void try_physical_header(uint8_t number)
{
    static const sample_vector good = [] {
        transmitter sender({}, {10, true, false});
        byte_string packet(packet_bytes, sync_byte);
        sender.transmit(packet);
        return sender.flush();
    }();
    const auto header = header_of(mode_numbered(number % mode_count));
    sample_vector samples = pulse_shaper(2, 0.35).flush({header.begin(), header.end()});
    samples.insert(samples.end(), good.begin(), good.end());
    static receiver tested({});
    const size_t early = tested.push(samples.data(), samples.size()).size();
    require(early + tested.flush().size() == 1, "a header costs no later frame");
}

} // namespace

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    if (size == 1)
        try_physical_header(data[0]);
    baseband_reader reader(std::nullopt);
    for (size_t first = 0; first + baseband_header_bytes <= size; first += baseband_header_bytes) {
        byte_string bytes(data + first, data + first + baseband_header_bytes);
        bytes.resize(baseband_header_bytes + 4 * size_t{bytes.back()}, bytes.back());
        bytes[baseband_header_bytes - 1] = crc8_of(bytes.data(), baseband_header_bytes - 1);
        frame result;
        reader.read(bytes, result);
        require(!result.is_transport_stream || result.data.size() % packet_bytes == 0,
                "packets are whole");
    }
    return 0;
}
