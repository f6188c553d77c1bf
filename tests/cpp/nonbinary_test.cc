// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include "codes/nonbinary/engine.h"
#include "codes/nonbinary/galois_field.h"

#include <cmath>
#include <numeric>

namespace gr::softfec::nonbinary {
namespace {

using distribution = std::vector<double>;

/// Of the sum of two independent symbols.
distribution convolved(const distribution& a, const distribution& b)
{
    distribution sum(a.size());
    for (size_t x = 0; x < a.size(); ++x)
        for (size_t y = 0; y < b.size(); ++y)
            sum[x ^ y] += a[x] * b[y];
    return sum;
}

/// The posterior of one column of a single check, with no transform.
distribution by_convolution(const parity_check_matrix& check, const std::vector<float>& logs,
                            size_t column)
{
    const galois_field& field = galois_field::of_size(check.field_size());
    distribution others(field.size());
    others[0] = 1;
    for (const entry& one : check.entries()) {
        distribution term(field.size());
        for (size_t value = 0; value < field.size(); ++value)
            term[field.times(one.exponent)[value]] =
                std::exp(logs[one.column * field.size() + value]);
        if (one.column != column)
            others = convolved(others, term);
    }
    distribution posterior(field.size());
    for (size_t value = 0; value < field.size(); ++value)
        posterior[value] = std::exp(logs[column * field.size() + value]) *
                           others[field.times(check.entries()[column].exponent)[value]];
    return posterior;
}

void expect_proportional(const std::vector<float>& ours, const distribution& expected)
{
    const double scale = std::accumulate(expected.begin(), expected.end(), 0.0) /
                         std::accumulate(ours.begin(), ours.end(), 0.0);
    for (size_t value = 0; value < ours.size(); ++value)
        ASSERT_NEAR(ours[value] * scale / expected[value], 1, 1e-3) << value;
}

class every_field : public testing::TestWithParam<size_t>
{
};

TEST_P(every_field, alpha_is_primitive)
{
    const galois_field& field = galois_field::of_size(GetParam());
    for (size_t element = 1; element < field.size(); ++element)
        EXPECT_EQ(field.power(field.exponent_of(element)), element);
}

TEST_P(every_field, the_check_node_equals_direct_convolution)
{
    const size_t size = GetParam();
    std::mt19937 random(size);
    for (const uint32_t weight : {2, 3, 7}) {
        std::vector<entry> entries;
        for (uint32_t column = 0; column < weight; ++column)
            entries.push_back({0, column, static_cast<uint32_t>(random() % (size - 1))});
        const parity_check_matrix check(size, 1, weight, entries);
        // Peaks keep the messages far from uniform.
        std::vector<float> logs(weight * size);
        for (float& value : logs)
            value = std::uniform_real_distribution<float>(-2, 0)(random) +
                    (random() % size < 2 ? 5 : 0);

        for (const instruction_set set : available_instruction_sets())
            for (const auto schedule :
                 {ldpc::update_schedule::layered, ldpc::update_schedule::flooding}) {
                const auto engine = make_engine(check, schedule, set);
                engine->start(logs.data());
                // On a tree, a second iteration changes nothing.
                engine->iterate();
                engine->iterate();
                std::vector<float> posterior(size);
                for (size_t column = 0; column < weight; ++column) {
                    SCOPED_TRACE(to_string(set));
                    engine->read_posterior(column, posterior.data());
                    expect_proportional(posterior, by_convolution(check, logs, column));
                }
            }
    }
}

INSTANTIATE_TEST_SUITE_P(nonbinary, every_field, testing::Values(2, 4, 8, 16, 32, 64, 128, 256));

} // namespace
} // namespace gr::softfec::nonbinary
