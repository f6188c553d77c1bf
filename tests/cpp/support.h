// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <gtest/gtest.h>

#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <random>
#include <stdexcept>

namespace gr::softfec {

using bit_string = std::vector<uint8_t>;

inline std::vector<instruction_set> vector_sets()
{
    const auto sets = available_instruction_sets();
    return {sets.begin() + 1, sets.end()};
}

inline bit_string random_bits(std::mt19937& random, size_t count)
{
    bit_string bits(count);
    for (uint8_t& bit : bits)
        bit = random() & 1;
    return bits;
}

/// True log-likelihood ratios of BPSK in Gaussian noise.
inline std::vector<float> noisy(std::mt19937& random, const bit_string& bits, float sigma)
{
    std::normal_distribution<float> noise(0, sigma);
    std::vector<float> soft_bits;
    soft_bits.reserve(bits.size());
    for (const uint8_t bit : bits)
        soft_bits.push_back(2 * ((bit != 0 ? 1.0F : -1.0F) + noise(random)) / (sigma * sigma));
    return soft_bits;
}

/// For tests on third-party data.
class with_test_data : public testing::Test
{
protected:
    void SetUp() override
    {
        if (std::getenv("SOFTFEC_TEST_DATA") != nullptr)
            return;
        ASSERT_EQ(std::getenv("SOFTFEC_FORBID_SKIPS"), nullptr) << "SOFTFEC_TEST_DATA is not set";
        GTEST_SKIP() << "SOFTFEC_TEST_DATA is not set";
    }

    static std::string read(const std::string& name)
    {
        std::ifstream file(std::getenv("SOFTFEC_TEST_DATA") + ("/" + name), std::ios::binary);
        if (!file)
            throw std::runtime_error("the test data lacks " + name);
        return {std::istreambuf_iterator<char>(file), {}};
    }
};

} // namespace gr::softfec
