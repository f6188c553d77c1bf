// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/min_sum.h"

#include "codes/ldpc/syndrome.h"

#include <algorithm>
#include <cstdlib>

namespace gr::softfec::ldpc {
namespace {

int saturate(int value)
{
    return std::clamp(value, -128, 127);
}

class reference_min_sum : public engine<int8_t>
{
public:
    reference_min_sum(const parity_check_matrix& matrix, const min_sum_correction& correction)
        : d_matrix(matrix), d_correction(correction), d_posteriors(matrix.columns()),
          d_messages(matrix.ones())
    {
    }

    void start(size_t /*lane*/, const int8_t* channel) override
    {
        std::copy_n(channel, d_posteriors.size(), d_posteriors.begin());
        std::fill(d_messages.begin(), d_messages.end(), 0);
    }

    lane_set iterate(lane_set /*busy*/) override
    {
        int* messages = d_messages.data();
        for (size_t row = 0; row < d_matrix.rows(); ++row) {
            update_check(d_matrix.row(row), messages);
            messages += d_matrix.row(row).size();
        }
        return checks_hold(d_matrix, d_posteriors.data()) ? 1 : 0;
    }

    void read(size_t /*lane*/, int8_t* posteriors) override
    {
        std::copy(d_posteriors.begin(), d_posteriors.end(), posteriors);
    }

private:
    int corrected(int magnitude, int offset) const
    {
        constexpr int unit = min_sum_correction::unit_factor;
        return std::max((magnitude * d_correction.factor + unit / 2) / unit - offset, 0);
    }

    void update_check(parity_check_matrix::row_view columns, int* messages)
    {
        int least = d_correction.magnitude_limit;
        int second = least;
        bool odd = false;
        const int* old_message = messages;
        for (const uint32_t column : columns) {
            const int q = d_posteriors[column] = saturate(d_posteriors[column] - *old_message++);
            second = std::min(second, std::max(least, std::abs(q)));
            least = std::min(least, std::abs(q));
            odd ^= q < 0;
        }
        const int to_least = corrected(second, d_correction.offset);
        const int to_others =
            corrected(least, d_correction.offset_by_gap[std::min(second - least, 15)]);
        for (const uint32_t column : columns) {
            const int q = d_posteriors[column];
            const int magnitude = std::abs(q) == least ? to_least : to_others;
            d_posteriors[column] = saturate(q + (odd != (q < 0) ? -magnitude : magnitude));
            *messages++ = d_posteriors[column] - q;
        }
    }

    const parity_check_matrix& d_matrix;
    min_sum_correction d_correction;
    std::vector<int> d_posteriors;
    std::vector<int> d_messages;
};

} // namespace

byte_engine make_reference_min_sum(const parity_check_matrix& matrix,
                                   const min_sum_correction& correction)
{
    return std::make_unique<reference_min_sum>(matrix, correction);
}

} // namespace gr::softfec::ldpc
