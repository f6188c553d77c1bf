// SPDX-License-Identifier: GPL-3.0-or-later
// Any physical-layer header before a good frame.

#include "target.h"

#include "dsp/pulse_shaper.h"
#include "phy/dvbs2/baseband.h"
#include "phy/dvbs2/format.h"

#include <bitset>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace gr::softfec;
    using namespace dvbs2;
    // There are few headers and a frame is slow to decode, so each is tried once.
    static std::bitset<mode_count> tried;
    const size_t number = fields_from<uint8_t>(data, size) % mode_count;
    if (tried[number])
        return 0;
    tried.set(number);

    static const sample_vector good = [] {
        transmitter sender({}, {10, true, false});
        byte_string packet(packet_bytes, sync_byte);
        sender.transmit(packet);
        return sender.flush();
    }();
    const auto header = header_of(mode_numbered(number));
    pulse_shaper shaper(2, 0.35);
    shaper.add({header.begin(), header.end()});
    shaper.end();
    sample_vector samples = shaper.take(SIZE_MAX);
    samples.insert(samples.end(), good.begin(), good.end());
    static receiver tested({});
    const size_t early = tested.push(samples.data(), samples.size()).size();
    require(early + tested.flush().size() == 1, "a header costs no later frame");
    return 0;
}
