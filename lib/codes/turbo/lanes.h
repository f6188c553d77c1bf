// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>

// The turbo receivers work on probabilities, with a frame in each of eight lanes.

namespace gr::softfec::turbo {

constexpr size_t batch_lanes = 8;

struct alignas(32) lane_values : std::array<float, batch_lanes> {
    static lane_values all(float value)
    {
        lane_values result;
        result.fill(value);
        return result;
    }
};

template <class Operation>
lane_values each_lane(const lane_values& a, const lane_values& b, Operation operation)
{
    lane_values result;
#pragma omp simd
    for (size_t lane = 0; lane < batch_lanes; ++lane)
        result[lane] = operation(a[lane], b[lane]);
    return result;
}

inline lane_values operator+(const lane_values& a, const lane_values& b)
{
    return each_lane(a, b, std::plus<>());
}

inline lane_values operator*(const lane_values& a, const lane_values& b)
{
    return each_lane(a, b, std::multiplies<>());
}

using bit_weights = std::array<lane_values, 2>;
/// By label: 2 * data bit + parity bit.
using pair_weights = std::array<lane_values, 4>;

// Tuned: no weight falls below its floor, so that no certainty is absolute, and each kind of
// evidence can be overruled by the next. The product of all three stays above the smallest float.
// Guard: test_a_high_snr_is_stable.
constexpr float channel_floor = 1e-8F;
constexpr float message_floor = 1e-12F;
constexpr float state_floor = 1e-17F;

template <size_t Count>
[[gnu::always_inline]] inline std::array<lane_values, Count>
normalised(std::array<lane_values, Count> weights)
{
    lane_values sum = weights[0];
    for (size_t i = 1; i < Count; ++i)
        sum = sum + weights[i];
    const lane_values scale = each_lane(lane_values::all(1), sum, std::divides<>());
    for (lane_values& weight : weights)
        weight = weight * scale + lane_values::all(message_floor);
    return weights;
}

} // namespace gr::softfec::turbo
