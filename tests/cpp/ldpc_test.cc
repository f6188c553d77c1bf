// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"

#include "codes/ldpc/decode/byte_engines.h"
#include "codes/shared/quantiser.h"
#include "simd/simd.h"

#include <gnuradio/softfec/ldpc/decoder.h>

#include <algorithm>
#include <bitset>
#include <functional>

namespace gr::softfec::ldpc {
namespace {

parity_check_matrix random_matrix(std::mt19937& random, size_t rows, size_t columns, size_t lifting,
                                  double density)
{
    std::vector<std::vector<int>> shifts(rows, std::vector<int>(columns, -1));
    for (auto& row : shifts)
        for (int& shift : row)
            if (std::bernoulli_distribution(density)(random))
                shift = static_cast<int>(random() % lifting);
    shifts[0][0] = 0;
    return parity_check_matrix::from_shifts(shifts, lifting);
}

std::vector<parity_check_matrix> matrices_of_many_shapes()
{
    std::vector<parity_check_matrix> matrices;
    for (const std::string& name : code_names())
        matrices.push_back(named_code(name).matrix());
    // Liftings around each vector width; the sparse ones have empty rows and columns.
    std::mt19937 random(1);
    for (const size_t lifting : {1, 2, 7, 15, 16, 17, 31, 32, 33, 63, 64, 65, 128, 200})
        for (const double density : {0.08, 0.3, 0.9})
            matrices.push_back(random_matrix(random, 6, 17, lifting, density));
    return matrices;
}

/// Runs words of random bytes, restarting one lane on the way, and compares every posterior.
void expect_matches_reference(const parity_check_matrix& matrix,
                              const std::function<byte_engine(instruction_set)>& make,
                              instruction_set set)
{
    const byte_engine made = make(set);
    engine<int8_t>& tested = *made;
    std::mt19937 random(2);
    const std::array<size_t, 3> lanes{0, tested.lanes() / 2 + 1, tested.lanes() - 1};
    const size_t used = tested.lanes() == 1 ? 1 : lanes.size();
    std::vector<byte_engine> references;
    std::vector<int8_t> got(matrix.columns() + widest_vector_bytes);
    std::vector<int8_t> expected(got.size());
    const auto restart = [&](size_t i, int lowest, int highest) {
        for (int8_t& value : got)
            value = static_cast<int8_t>(std::uniform_int_distribution(lowest, highest)(random));
        tested.start(lanes[i], got.data());
        references[i]->start(0, got.data());
    };
    for (size_t i = 0; i < used; ++i) {
        references.push_back(make(instruction_set::scalar));
        restart(i, -128, 127);
    }
    for (int iteration = 0; iteration < 8; ++iteration) {
        if (iteration == 3)
            restart(0, -1, 40); // near the zero word, so the checks come to hold
        const lane_set satisfied = tested.iterate(~lane_set{0});
        for (size_t i = 0; i < used; ++i) {
            ASSERT_EQ(satisfied >> lanes[i] & 1, references[i]->iterate(1));
            tested.read(lanes[i], got.data());
            references[i]->read(0, expected.data());
            ASSERT_TRUE(std::equal(got.data(), got.data() + matrix.columns(), expected.data()));
        }
    }
}

void expect_both_kernels_match(const layered_matrix& layers, const check_rule& rule)
{
    const parity_check_matrix& matrix = layers.circulants;
    for (const instruction_set set : vector_sets()) {
        SCOPED_TRACE(to_string(set) + ", lifting " + std::to_string(matrix.lifting()));
        expect_matches_reference(
            matrix, [&](auto one) { return make_one_codeword_engine(layers, rule, one); }, set);
        expect_matches_reference(
            matrix, [&](auto one) { return make_many_codeword_engine(matrix, rule, one); }, set);
    }
}

TEST(byte_engines, both_kernels_match_the_reference_on_every_instruction_set)
{
    ASSERT_FALSE(vector_sets().empty());
    const std::vector<check_rule> rules{
        min_sum_correction{127, 32, 0, {}}, min_sum_correction{56, 24, 0, {}},
        min_sum_correction{56, 32, 2, {5, 4, 4, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 0, 9}},
        box_plus_rule{}};
    for (const auto& matrix : matrices_of_many_shapes())
        for (const check_rule& rule : rules)
            expect_both_kernels_match({matrix}, rule);
}

TEST(byte_engines, blocks_may_sum_circulants_and_the_chain_may_be_open)
{
    for (const size_t lifting : {15, 31, 64, 200}) {
        const parity_check_matrix matrix(2, 4, lifting,
                                         {{0, 0, 0},
                                          {0, 0, 5},
                                          {0, 1, 3},
                                          {0, 1, 14},
                                          {0, 1, 9},
                                          {0, 3, 1},
                                          {1, 1, 2},
                                          {1, 1, 3},
                                          {1, 2, 7},
                                          {1, 3, 0}});
        for (const bool open_chain : {false, true}) {
            expect_both_kernels_match({matrix, open_chain}, min_sum_correction{56});
            expect_both_kernels_match({matrix, open_chain}, box_plus_rule{});
        }
    }
}

using dense_row = std::bitset<256>;

size_t rank_from_column(const parity_check_matrix& matrix, size_t first)
{
    std::array<dense_row, dense_row().size()> basis{};
    size_t rank = 0;
    for (size_t row = 0; row < matrix.rows(); ++row) {
        dense_row bits;
        for (const uint32_t column : matrix.row(row))
            bits[column] = column >= first;
        for (size_t column = 0; column < bits.size(); ++column) {
            if (bits[column] && basis[column].none()) {
                basis[column] = bits;
                ++rank;
            }
            if (bits[column])
                bits ^= basis[column];
        }
    }
    return rank;
}

TEST(ldpc_encoder, any_matrix_gives_n_less_rank_and_valid_systematic_words)
{
    std::mt19937 random(3);
    for (int trial = 0; trial < 400; ++trial) {
        const size_t lifting = 1 + random() % 9;
        const size_t rows = 1 + random() % 12;
        const code tested(random_matrix(random, rows, rows + 1 + random() % 12, lifting,
                                        0.1 + 0.2 * (trial % 5)));
        const parity_check_matrix& matrix = tested.matrix();
        const size_t rank = rank_from_column(matrix, 0);
        ASSERT_EQ(tested.k(), tested.n() - rank);
        const bool message_can_lead = rank_from_column(matrix, tested.k()) == rank;
        ASSERT_EQ(tested.message_columns().back() == tested.k() - 1, message_can_lead);

        const bit_string message = random_bits(random, tested.k());
        bit_string word(tested.n(), 0xaa);
        make_encoder(tested)->encode(message.data(), 1, word.data());
        for (size_t i = 0; i < message.size(); ++i)
            ASSERT_EQ(word[tested.message_columns()[i]], message[i]);
        for (size_t row = 0; row < matrix.rows(); ++row) {
            int sum = 0;
            for (const uint32_t column : matrix.row(row))
                sum ^= word[column];
            ASSERT_EQ(sum, 0);
        }
    }
}

TEST(quantiser, every_instruction_set_matches_the_reference)
{
    std::mt19937 random(4);
    const quantiser reference(instruction_set::scalar);
    for (const size_t count : {1, 15, 16, 33, 64, 255, 256, 257, 1944}) {
        std::vector<float> values = noisy(random, random_bits(random, count), 0.8F);
        for (const float odd :
             {NAN, -NAN, INFINITY, -INFINITY, 0.0F, -0.0F, 1e38F, 1e-42F, 0.25F, 0.75F})
            values[random() % count] = odd;
        std::vector<int8_t> expected(count);
        std::vector<int8_t> got(count);
        reference.quantise(values.data(), count, -6, 80, expected.data());
        for (const instruction_set set : vector_sets()) {
            quantiser(set).quantise(values.data(), count, -6, 80, got.data());
            EXPECT_EQ(got, expected);
            EXPECT_EQ(quantiser(set).gain_for(values.data(), count, 0.3F, 13),
                      reference.gain_for(values.data(), count, 0.3F, 13));
        }
    }
}

} // namespace
} // namespace gr::softfec::ldpc
