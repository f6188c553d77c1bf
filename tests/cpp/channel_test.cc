// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include "channel/gaussian_source.h"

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

} // namespace
} // namespace gr::softfec
