// SPDX-License-Identifier: GPL-3.0-or-later
// Any header, given a good CRC so that the receiver believes it.

#include "target.h"

#include "phy/link/header.h"

#include <gnuradio/softfec/link/receiver.h>
#include <gnuradio/softfec/link/transmitter.h>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace gr::softfec;
    using namespace link;
    struct choices {
        uint16_t code_number;
        uint16_t payload_bytes;
        uint8_t version;
        uint8_t symbol_bits;
        uint8_t differential;
        uint8_t silence; ///< in hundreds of samples, so that the announced payload can end
    };
    static const sample_vector good =
        transmitter().transmit({1, 2, 3}, code("conv-1/2"), modulation::qpsk);
    const auto input = fields_from<choices>(data, size);
    const std::vector<float> opening =
        opening_symbols({(input.version ^ plain_version) % 16U, input.symbol_bits % 16U,
                         input.code_number, input.payload_bytes},
                        input.differential % 2 != 0);
    sample_vector symbols(opening.size() + 2 * pulse_reach);
    std::copy(opening.begin(), opening.end(), &symbols[pulse_reach]);
    static resampler shaper(0.5, pulse_filter(1, instruction_set::automatic));
    sample_vector samples = shaper.convert(symbols);
    samples.insert(samples.end(), good.begin(), good.end());
    samples.resize(samples.size() + input.silence * size_t{100});

    receiver tested;
    const size_t early = tested.push(samples.data(), samples.size()).size();
    require(early + tested.flush().size() == 1, "a header costs no later burst");
    return 0;
}
