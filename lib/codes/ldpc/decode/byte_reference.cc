// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/byte_engines.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace gr::softfec::ldpc::reference {
namespace {

int saturate(int value)
{
    return std::clamp(value, -128, 127);
}

/// Turns the magnitudes of a row's inputs into those of its outputs.
void apply(const min_sum_correction& rule, std::vector<int>& magnitudes)
{
    int least = rule.magnitude_limit;
    int second = least;
    for (const int magnitude : magnitudes) {
        second = std::min(second, std::max(least, magnitude));
        least = std::min(least, magnitude);
    }
    const auto corrected = [&](int magnitude, int offset) {
        constexpr int unit = min_sum_correction::unit_factor;
        return std::max((magnitude * rule.factor + unit / 2) / unit - offset, 0);
    };
    for (int& magnitude : magnitudes)
        magnitude = magnitude == least
                        ? corrected(second, rule.offset)
                        : corrected(least, rule.offset_by_gap[std::min(second - least, 15)]);
}

int box_plus(int a, int b)
{
    const auto correction = [](int x) { return box_plus_rule::correction[std::min(x, 15)]; };
    return std::max(std::min(a, b) + correction(a + b) - correction(std::abs(a - b)), 0);
}

void apply(const box_plus_rule& /*rule*/, std::vector<int>& magnitudes)
{
    std::vector<int> held = magnitudes;
    held.resize(std::max<size_t>(held.size(), 3), box_plus_rule::certain);
    std::sort(held.begin(), held.begin() + 3);
    int least = held[0];
    int second = held[1];
    int rest = held[2];
    for (size_t e = 3; e < held.size(); ++e) {
        int next = held[e];
        for (int* kept : {&least, &second})
            if (next < *kept)
                std::swap(next, *kept);
        rest = std::min({rest, next, std::max((rest + next + 1) / 2 - box_plus_rule::pull, 0)});
    }
    rest = std::min<int>(rest, box_plus_rule::magnitude_limit);
    for (int& magnitude : magnitudes)
        magnitude = magnitude == least    ? box_plus(second, rest)
                    : magnitude == second ? box_plus(least, rest)
                                          : box_plus(least, box_plus(second, rest));
}

class reference_engine : public engine<int8_t>
{
public:
    reference_engine(layered_matrix matrix, size_t layer_rows, const check_rule& rule)
        : d_matrix(std::move(matrix.circulants)), d_open_chain(matrix.open_chain),
          d_layer_rows(layer_rows), d_rule(rule), d_posteriors(d_matrix.columns()),
          d_messages(d_matrix.ones()), d_results(d_matrix.ones()), d_changes(d_matrix.ones())
    {
    }

    void start(size_t /*lane*/, const int8_t* channel) override
    {
        std::copy_n(channel, d_posteriors.size(), d_posteriors.begin());
        std::fill(d_messages.begin(), d_messages.end(), 0);
    }

    lane_set iterate(lane_set /*busy*/) override
    {
        for (size_t first = 0; first < d_matrix.rows(); first += d_layer_rows) {
            for (size_t row = first; row < first + d_layer_rows; ++row)
                update_check(row);
            for (size_t e = 0; e < d_matrix.row(first).size(); ++e)
                for (size_t row = first; row < first + d_layer_rows; ++row)
                    write_back(row, e);
        }
        for (size_t row = 0; row < d_matrix.rows(); ++row) {
            bool odd = false;
            for (size_t e = 0; e < d_matrix.row(row).size(); ++e)
                odd ^= !is_absent(row, e) && d_posteriors[column_of(row, e)] < 0;
            if (odd)
                return 0;
        }
        return 1;
    }

    void read(size_t /*lane*/, int8_t* posteriors) override
    {
        std::copy(d_posteriors.begin(), d_posteriors.end(), posteriors);
    }

private:
    size_t column_of(size_t row, size_t e) const { return d_matrix.row(row).first[e]; }
    size_t first_edge(size_t row) const { return d_matrix.row(row).first - d_matrix.row(0).first; }

    bool is_absent(size_t row, size_t e) const
    {
        return d_open_chain && row == 0 && e + 1 == d_matrix.row(0).size();
    }

    void update_check(size_t row)
    {
        const size_t first = first_edge(row);
        d_inputs.clear();
        d_magnitudes.clear();
        bool odd = false;
        for (size_t e = 0; e < d_matrix.row(row).size(); ++e) {
            const int q = is_absent(row, e)
                              ? 127
                              : saturate(d_posteriors[column_of(row, e)] - d_messages[first + e]);
            d_inputs.push_back(q);
            d_magnitudes.push_back(std::abs(q));
            odd ^= q < 0;
        }
        std::visit([&](const auto& rule) { apply(rule, d_magnitudes); }, d_rule);
        for (size_t e = 0; e < d_inputs.size(); ++e) {
            const int q = d_inputs[e];
            const int sum = q + (odd != (q < 0) ? -d_magnitudes[e] : d_magnitudes[e]);
            const int result = saturate(sum);
            const bool forgets = result != sum && std::holds_alternative<box_plus_rule>(d_rule);
            d_results[first + e] = result;
            d_changes[first + e] = saturate(result - d_posteriors[column_of(row, e)]);
            d_messages[first + e] = forgets ? 0 : result - q;
        }
    }

    void write_back(size_t row, size_t e)
    {
        if (is_absent(row, e))
            return;
        const bool joins_the_last =
            e > 0 && column_of(row, e - 1) / d_layer_rows == column_of(row, e) / d_layer_rows;
        int& posterior = d_posteriors[column_of(row, e)];
        const size_t edge = first_edge(row) + e;
        posterior = joins_the_last ? saturate(posterior + d_changes[edge]) : d_results[edge];
    }

    parity_check_matrix d_matrix;
    bool d_open_chain;
    size_t d_layer_rows;
    check_rule d_rule;
    std::vector<int> d_posteriors;
    // By edge.
    std::vector<int> d_messages;
    std::vector<int> d_results;
    std::vector<int> d_changes;
    // Of one row.
    std::vector<int> d_inputs;
    std::vector<int> d_magnitudes;
};

} // namespace

byte_engine make_one_codeword(const layered_matrix& matrix, const check_rule& rule)
{
    return std::make_unique<reference_engine>(matrix, matrix.circulants.lifting(), rule);
}

byte_engine make_many_codewords(const parity_check_matrix& matrix, const check_rule& rule)
{
    return std::make_unique<reference_engine>(layered_matrix{matrix}, 1, rule);
}

} // namespace gr::softfec::ldpc::reference
