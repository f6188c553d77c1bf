// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/nonbinary/ordered_statistics.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "codes/nonbinary/parity_solver.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

namespace gr::softfec::nonbinary {
namespace {

constexpr size_t max_code_bits = 4096;

/// About a second for a frame.
constexpr double max_search_steps = 1e9;

} // namespace

ordered_statistics::ordered_statistics(const code& code, int order)
    : d_columns(code.matrix().columns()), d_symbol_bits(code.matrix().symbol_bits()),
      d_rows(code.k()), d_stride(divide_up(d_columns, sizeof(chunk))), d_order(order)
{
    if (code.n() > max_code_bits)
        reject("ordered-statistics decoding is for codes of up to ", max_code_bits, " bits, not ",
               code.n());
    double steps = d_columns;
    for (size_t flips = 1; flips <= d_order; ++flips)
        if ((steps *= static_cast<double>(d_rows + 1 - flips) / flips) > max_search_steps)
            reject("at k = ", d_rows, ", osd_order may be at most ", flips - 1, ", not ", order);

    d_generator.resize(d_rows * d_stride);
    std::vector<uint8_t> scratch(code.solver().scratch_size());
    for (size_t row = 0; row < d_rows; ++row) {
        auto* word = reinterpret_cast<uint8_t*>(&d_generator[row * d_stride]);
        word[code.message_columns()[row / d_symbol_bits]] = 1 << row % d_symbol_bits;
        code.solver().complete(word, scratch.data());
    }
    d_basis = d_generator;
    d_candidates.resize((d_order + 1) * d_stride);
    d_by_reliability.resize(code.n());
}

void ordered_statistics::improve(const float* soft_bits, const float* log_likelihoods,
                                 bool is_codeword, uint8_t* word)
{
    d_log_likelihoods = log_likelihoods;
    d_best = word;
    d_best_score = is_codeword ? log_likelihood(word) : -std::numeric_limits<float>::infinity();
    reduce_to_reliable_basis(soft_bits);
    search(0, 0);
}

bool ordered_statistics::has_bit(const chunk* word, size_t bit) const
{
    return (reinterpret_cast<const uint8_t*>(word)[bit / d_symbol_bits] >> bit % d_symbol_bits &
            1) != 0;
}

void ordered_statistics::add(const chunk* a, const chunk* b, chunk* sum) const
{
    std::transform(a, a + d_stride, b, sum, std::bit_xor<>());
}

/// Also sets the first candidate: the codeword that agrees with the signs of the reliable bits.
void ordered_statistics::reduce_to_reliable_basis(const float* soft_bits)
{
    std::iota(d_by_reliability.begin(), d_by_reliability.end(), 0);
    std::sort(d_by_reliability.begin(), d_by_reliability.end(), [&](uint32_t a, uint32_t b) {
        return std::pair(std::abs(soft_bits[a]), b) > std::pair(std::abs(soft_bits[b]), a);
    });
    d_basis = d_generator;
    chunk* agreeing = d_candidates.data();
    std::fill_n(agreeing, d_stride, 0);
    const auto row = [&](size_t index) { return &d_basis[index * d_stride]; };

    size_t found = 0;
    for (auto bit = d_by_reliability.begin(); found < d_rows; ++bit) {
        size_t pivot = found;
        while (pivot < d_rows && !has_bit(row(pivot), *bit))
            ++pivot;
        if (pivot == d_rows)
            continue;
        if (pivot != found)
            add(row(found), row(pivot), row(found));
        for (size_t other = 0; other < d_rows; ++other)
            if (other != found && has_bit(row(other), *bit))
                add(row(other), row(found), row(other));
        if (has_bit(agreeing, *bit) != (soft_bits[*bit] > 0))
            add(agreeing, row(found), agreeing);
        ++found;
    }
}

float ordered_statistics::log_likelihood(const uint8_t* word) const
{
    float sum = 0;
    for (size_t column = 0; column < d_columns; ++column)
        sum += d_log_likelihoods[column << d_symbol_bits | word[column]];
    return sum;
}

void ordered_statistics::search(size_t depth, size_t first_row)
{
    chunk* candidate = &d_candidates[depth * d_stride];
    const auto* word = reinterpret_cast<const uint8_t*>(candidate);
    if (const float score = log_likelihood(word); score > d_best_score) {
        d_best_score = score;
        std::copy_n(word, d_columns, d_best);
    }
    for (size_t row = first_row; depth < d_order && row < d_rows; ++row) {
        add(candidate, &d_basis[row * d_stride], candidate + d_stride);
        search(depth + 1, row + 1);
    }
}

} // namespace gr::softfec::nonbinary
