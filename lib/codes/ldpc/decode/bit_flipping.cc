// SPDX-License-Identifier: GPL-3.0-or-later
// Each iteration flips the bit with the highest score. A failed check adds its weight to the score
// of its bits, and a satisfied one takes it away:
//
//     wbf      weight: the check's least |y|
//     iwbf     the same, and the score is lowered by alpha |y|
//     irrwbf   weight: the sum of the check's |y|, and the score is divided by |y|
//
// A flip changes only the scores of the bits that share a check with it.

#include "codes/ldpc/decode/float_engines.h"

#include "codes/ldpc/decode/syndrome.h"

#include <algorithm>
#include <cmath>

namespace gr::softfec::ldpc {
namespace {

class bit_flipping : public engine<float>
{
public:
    bit_flipping(const parity_check_matrix& matrix, const decoder_settings& settings)
        : d_by_row(matrix), d_by_column(matrix.transposed()),
          d_by_ratio(settings.rule == decoding_rule::irrwbf),
          d_alpha(settings.rule == decoding_rule::iwbf ? settings.alpha : 0),
          d_values(matrix.columns()), d_scores(matrix.columns()), d_votes(matrix.rows())
    {
    }

    void start(size_t /*lane*/, const float* channel) override
    {
        // An erased bit needs a sign that can flip, unless the whole frame is erased.
        constexpr float faint = 1e-20F;
        const bool erased =
            std::all_of(channel, channel + d_values.size(), [](float y) { return y == 0; });
        std::transform(channel, channel + d_values.size(), d_values.begin(),
                       [erased](float y) { return erased || std::abs(y) > faint ? y : faint; });

        d_failed_checks = 0;
        for (size_t row = 0; row < d_by_row.rows(); ++row) {
            float weight = d_by_ratio ? 0 : INFINITY;
            for (const uint32_t column : d_by_row.row(row))
                weight = d_by_ratio ? weight + std::abs(d_values[column])
                                    : std::min(weight, std::abs(d_values[column]));
            const bool failed = check_fails(d_by_row.row(row), d_values.data());
            d_votes[row] = failed ? weight : -weight;
            d_failed_checks += failed ? 1 : 0;
        }
        for (size_t column = 0; column < d_values.size() && d_failed_checks != 0; ++column)
            update_score(column);
    }

    lane_set iterate(lane_set /*busy*/) override
    {
        if (d_failed_checks != 0)
            flip(highest_score());
        return d_failed_checks == 0 ? 1 : 0;
    }

    void read(size_t /*lane*/, float* posteriors) override
    {
        std::copy(d_values.begin(), d_values.end(), posteriors);
    }

private:
    void update_score(size_t column)
    {
        float sum = 0;
        for (const uint32_t row : d_by_column.row(column))
            sum += d_votes[row];
        const float magnitude = std::abs(d_values[column]);
        d_scores[column] = d_by_ratio ? sum / magnitude : sum - d_alpha * magnitude;
    }

    size_t highest_score() const
    {
        const float* scores = d_scores.data();
        const size_t count = d_scores.size();
        float highest = scores[0];
#pragma omp simd reduction(max : highest)
        for (size_t i = 0; i < count; ++i)
            highest = std::max(highest, scores[i]);
        return std::find(scores, scores + count - 1, highest) - scores;
    }

    void flip(size_t column)
    {
        d_values[column] = -d_values[column];
        for (const uint32_t row : d_by_column.row(column)) {
            d_votes[row] = -d_votes[row];
            d_failed_checks += d_votes[row] > 0 ? 1 : -1;
        }
        for (const uint32_t row : d_by_column.row(column))
            for (const uint32_t neighbour : d_by_row.row(row))
                update_score(neighbour);
    }

    const parity_check_matrix& d_by_row;
    parity_check_matrix d_by_column;
    bool d_by_ratio;
    float d_alpha;
    std::vector<float> d_values;
    std::vector<float> d_scores;
    std::vector<float> d_votes; ///< each check's weight, positive if it fails
    long d_failed_checks = 0;
};

} // namespace

float_engine make_bit_flipping(const parity_check_matrix& matrix, const decoder_settings& settings)
{
    return std::make_unique<bit_flipping>(matrix, settings);
}

} // namespace gr::softfec::ldpc
