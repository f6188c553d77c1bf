// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/retry/soft_points.h"

#include "phy/wlan/format/space_time.h"

#include <cmath>

// Soft remodulation. A bit's expected sign is tanh(L / 2). With independent bits and Gray labels,
// the mean and the mean square of each axis of a QAM point follow from those signs by a recursion.
//
// Guard: soft_points.*.

namespace gr::softfec::wlan {
namespace {

/// tanh(soft_bit / 2), from the series of the exponential. Its last term is tuned from 1/24 to
/// 1/20, for those that are left out.
float expected_sign(float soft_bit)
{
    const float size = std::min(std::abs(soft_bit), 100.0F) / 2;
    const float root_of_odds = 1 + size * (1 + size * (0.5F + size * (1 / 6.0F + size / 20)));
    return std::copysign(1 - 2 / (1 + root_of_odds * root_of_odds), soft_bit);
}

struct moments {
    float mean;
    float square;
};

/// Under Gray labelling, a level is s0 (4 - s1 (2 - s2)), and so on, for the signs of its bits.
moments level_of(const float* signs, size_t bits)
{
    moments size{1, 1};
    float middle = 2;
    for (size_t bit = bits - 1; bit > 0; --bit, middle *= 2) {
        const float step = signs[bit] * size.mean;
        size = {middle - step, middle * (middle - 2 * step) + size.square};
    }
    return {signs[0] * size.mean, size.square};
}

} // namespace

double information_in(const float* soft_bits, size_t count)
{
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < count; ++i) {
        const float sign = expected_sign(soft_bits[i]);
        // Derived: the binary entropy's series starts 1 - 0.72 s^2, and must end at zero.
        sum += 1 - sign * sign * (0.7F + 0.3F * sign * sign);
    }
    return 1 - static_cast<double>(sum) / static_cast<double>(count);
}

void soft_points::set(const field& data, const float* soft_bits)
{
    const tone_plan& tones = *data.tones;
    const size_t streams = data.space_time_streams();
    const size_t bits = bits_per_symbol(data.scheme);
    const size_t axis_bits = std::max<size_t>(bits / 2, 1);
    const float power = bits == 1 ? 1 : 1.5F / static_cast<float>((1U << bits) - 1);
    const float unit = std::sqrt(power);
    means.resize(data.symbols * streams * tones.size());
    variances.assign(means.size(), 0);
    std::vector<float> signs(data.coded_bits_per_stream());
    for (size_t row = 0; row < data.symbols * streams; ++row) {
        const point_source source(data, row / streams, row % streams);
        const float* first = soft_bits + source.row() * signs.size();
        std::transform(first, first + signs.size(), signs.begin(), expected_sign);
        const float* next = signs.data();
        for (const size_t tone : data.data_tones()) {
            const moments real = level_of(next, axis_bits);
            const moments imaginary = bits == 1 ? moments{} : level_of(next + axis_bits, axis_bits);
            const sample mean(unit * real.mean, unit * imaginary.mean);
            means[row * tones.size() + tone] = source.sent_for(mean);
            variances[row * tones.size() + tone] =
                std::max(power * (real.square + imaginary.square) - std::norm(mean), 0.0F);
            next += bits;
        }
        for (size_t index = 0; index < tones.pilot_tones.size(); ++index)
            means[row * tones.size() + tones.pilot_tones[index]] =
                data.pilot(row / streams, index, row % streams);
    }
}

} // namespace gr::softfec::wlan
