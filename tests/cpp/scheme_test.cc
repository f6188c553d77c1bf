// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include <gnuradio/softfec/channel/channel.h>
#include <gnuradio/softfec/conv/decoder.h>
#include <gnuradio/softfec/sim/scheme.h>

namespace gr::softfec::sim {
namespace {

TEST(coded_modulation, an_exchange_equals_transmitting_and_then_receiving)
{
    constexpr size_t frames = 20;
    constexpr float noise_variance = 0.1F;
    const conv::code code("conv-1/2", 100); // its last symbol is part filling
    const auto link = make_coded_modulation(conv::make_encoder(code), conv::make_decoder(code),
                                            modulation::qam64, demapping::max_log);
    std::mt19937 random(1);
    const bit_string messages = random_bits(random, frames * code.k());

    fading_settings fading;
    fading.model = fading_model::rayleigh;
    channel air({{fading}}, noise_variance, 1);
    std::vector<std::complex<float>> gains(frames * link->symbols());
    const channel_step step = [&](std::complex<float>* symbols, size_t count) {
        air.apply(symbols, count, symbols, gains.data());
        return gains.data();
    };

    bit_string expected(messages.size());
    bit_string got(messages.size());
    link->scheme::exchange(messages.data(), frames, step, noise_variance, {expected.data()});
    air.reseed(1);
    link->exchange(messages.data(), frames, step, noise_variance, {got.data()});
    EXPECT_EQ(got, expected);
    EXPECT_NE(got, messages) << "with no errors, another channel would give the same";
}

} // namespace
} // namespace gr::softfec::sim
