// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include "channel/gaussian_source.h"
#include "channel/oscillator_kernel.h"

#include <cmath>

namespace gr::softfec {
namespace {

TEST(gaussian_source, every_instruction_set_draws_what_the_reference_does)
{
    std::vector<std::complex<float>> expected(100003);
    std::vector<std::complex<float>> got(expected.size());
    gaussian_source(9, instruction_set::scalar).generate(expected.data(), expected.size());
    for (const instruction_set set : vector_sets()) {
        gaussian_source source(9, set);
        source.generate(got.data(), 5);
        source.generate(&got[5], got.size() - 5);
        for (size_t i = 0; i < got.size(); ++i)
            ASSERT_LT(std::abs(got[i] - expected[i]), 2e-5F) << to_string(set) << ", value " << i;
    }
}

TEST(oscillator_kernel, every_instruction_set_rounds_as_the_reference_does)
{
    std::vector<oscillator> oscillators(37);
    double angle = 0;
    for (oscillator& one : oscillators) {
        one.phasor = std::polar(1.0, ++angle);
        one.amplitude = static_cast<float>(1 / angle);
        for (size_t i = 0; i < oscillator::span; ++i) {
            one.cosines[i] = static_cast<float>(std::cos(angle * static_cast<double>(i)));
            one.sines[i] = static_cast<float>(std::sin(angle * static_cast<double>(i)));
        }
    }
    const auto sum_on = [&](instruction_set set) {
        std::array<float, oscillator::span> sum{};
        oscillator_kernel_for(set)(oscillators.data(), oscillators.size(), sum.data());
        return sum;
    };
    for (const instruction_set set : vector_sets())
        EXPECT_EQ(sum_on(set), sum_on(instruction_set::scalar)) << to_string(set);
}

} // namespace
} // namespace gr::softfec
