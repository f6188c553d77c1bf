// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/information_scaler.h"

#include "codes/shared/soft_bytes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace gr::softfec {
namespace {

/// A prime, so that the sample meets every place of a modulation's symbols.
constexpr size_t sample_size = 1531;
constexpr size_t magnitudes = 128;

/// Within 0.002 bits.
float information_in(float soft_bit)
{
    const float square = soft_bit * soft_bit;
    return 1 - 1 / (1 + square * (0.18F + square * (0.0095F + square * 0.0004F)));
}

/// What a received bit carries at the threshold. The margin was measured on the standards' codes.
float needed_information(float k, float heard)
{
    const float rate = std::min(k / heard, 0.96F);
    const float margin = 0.05F - 0.03F * rate + 1 / std::sqrt(heard);
    return std::min(rate + 2 * margin * std::sqrt(rate * (1 - rate)), 0.98F);
}

/// Solves information(x) = wanted by bisection, for x within a factor of 16 of the guess.
template <class Information>
float solve(float guess, float wanted, const Information& information)
{
    for (const float factor : {4.0F, 2.0F, 1.414F, 1.189F, 1.091F, 1.044F, 1.022F, 1.011F})
        guess = information(guess) < wanted ? guess * factor : guess / factor;
    return guess;
}

} // namespace

float information_scaler::share() const
{
    return doubtful_share(d_k, d_n);
}

float information_scaler::hard_llr() const
{
    return solve(1, needed_information(static_cast<float>(d_k), static_cast<float>(d_n)),
                 information_in);
}

float information_scaler::llr_per_step(const int8_t* frame) const
{
    const size_t count = std::min(d_n, sample_size);
    const uint64_t stride = (uint64_t{d_n} << 16) / count;
    std::array<uint16_t, magnitudes> counts{};
    for (size_t i = 0; i < count; ++i)
        ++counts[std::abs(frame[i * stride >> 16])];
    const auto heard = static_cast<float>(std::max<size_t>(count - counts[0], 1));
    const float wanted =
        heard * needed_information(static_cast<float>(d_k),
                                   heard * static_cast<float>(d_n) / static_cast<float>(count));
    return solve(threshold_quantile / rough_level, wanted, [&](float step) {
        // Sums in a fixed order give the same gain on every processor.
        constexpr int lanes = 8;
        std::array<float, lanes> sums{};
        for (int first = 0; first < int{magnitudes}; first += lanes)
#pragma omp simd
            for (int lane = 0; lane < lanes; ++lane)
                sums[lane] += static_cast<float>(counts[first + lane]) *
                              information_in(step * static_cast<float>(first + lane));
        return std::accumulate(sums.begin(), sums.end(), 0.0F);
    });
}

} // namespace gr::softfec
