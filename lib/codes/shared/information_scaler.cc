// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/information_scaler.h"

#include "codes/shared/soft_bytes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace gr::softfec {
namespace {

constexpr size_t least_sample = 384;
constexpr size_t most_sample = 2048;

// A first gain brings the doubtful quantile of the sample to this level, among so many.
constexpr float rough_level = 10;
constexpr int levels = 64;
constexpr float faded_level = 1.25F;

/// Within 0.002 bits.
float information_in(float soft_bit)
{
    const float square = soft_bit * soft_bit;
    return 1 - 1 / (1 + square * (0.18F + square * (0.0095F + square * 0.0004F)));
}

class histogram
{
public:
    void add(const int8_t* values, size_t count)
    {
        for (size_t i = 0; i < count; ++i)
            ++d_counts[std::abs(values[i])];
        d_total += count;
    }

    float heard() const { return static_cast<float>(std::max<size_t>(d_total - d_counts[0], 1)); }

    /// The mean of those that were heard, if a level is `step`.
    float information(float step) const
    {
        // Sums in a fixed order give the same gain on every processor.
        constexpr int lanes = 8;
        std::array<float, lanes> sums{};
        for (int first = 0; first < levels; first += lanes)
#pragma omp simd
            for (int lane = 0; lane < lanes; ++lane)
                sums[lane] += static_cast<float>(d_counts[first + lane]) *
                              information_in(step * static_cast<float>(first + lane));
        return std::accumulate(sums.begin(), sums.end(), 0.0F) / heard();
    }

private:
    std::array<uint16_t, levels> d_counts{};
    size_t d_total = 0;
};

/// Solves information(x) = wanted, for x near the guess. The odds of the information grow about as
/// x^2 does, so a few steps suffice. They use no function that might differ between systems.
template <class Information>
float solve(float guess, float wanted, const Information& information)
{
    for (int step = 0; step < 4; ++step) {
        const float got = std::clamp(information(guess), 1e-3F, 0.999F);
        guess *= std::clamp(std::sqrt(wanted * (1 - got) / (got * (1 - wanted))), 0.5F, 2.0F);
    }
    return guess;
}

/// The true gain of a clean frame with a deep fade in it, or zero for any other.
///
/// At the threshold's gain the faded bits would round to nothing, although they are clean too, and
/// a code may need them. They show as a heap of magnitudes below `small`, with a gap above it. The
/// other bits then tell the true gain, which is 2 mean / variance in Gaussian noise. `rough` has
/// the sample at the first gain, which rules most frames out quickly.
template <class SoftBits>
float gain_beside_fade(const SoftBits& sample, const int8_t* rough, size_t count, float small)
{
    uint16_t tiny = 0; // erasures, in part
    uint16_t low = 0;
#pragma omp simd reduction(+ : tiny, low)
    for (size_t i = 0; i < count; ++i) {
        tiny += static_cast<uint8_t>(rough[i] + 1) <= 2 ? 1 : 0;
        low += (rough[i] == 2 ? 1 : 0) + (rough[i] == -2 ? 1 : 0);
    }
    const auto is_heap = [count](size_t below, size_t above) {
        return below >=
               5 * above / 2 + count / 50 + 2; // Gaussian noise gives about as many of each
    };
    if (!is_heap(tiny, low))
        return 0;
    size_t faded = 0;
    size_t near = 0;
    for (size_t i = 0; i < count; ++i) {
        const float size = std::abs(static_cast<float>(sample[i]));
        faded += size > 0 && size < small ? 1 : 0;
        near += size >= small && size < 2 * small ? 1 : 0;
    }
    if (!is_heap(faded, near))
        return 0;

    std::vector<float> lows;
    std::vector<float> others;
    for (size_t i = 0; i < count; ++i)
        if (const float size = std::abs(static_cast<float>(sample[i])); size > 0)
            (size < small ? lows : others).push_back(size / small);
    // A heap of equal values is only the lowest level of a coarse quantiser.
    if (others.empty() || std::equal(lows.begin() + 1, lows.end(), lows.begin()))
        return 0;
    const auto quantile = [&](size_t percent) {
        float* place = &others[others.size() * percent / 100];
        std::nth_element(others.data(), place, others.data() + others.size());
        return *place;
    };
    // Quantiles from the lower half withstand clipping. Equal magnitudes tell nothing of the noise.
    const float mean = quantile(50);
    const float deviation = mean - quantile(16);
    if (!(deviation > 0 && quantile(65) > mean))
        return 0;
    // The faded bits may be noise that was weighted down, so they stay at about one.
    const float squares = std::inner_product(lows.begin(), lows.end(), lows.begin(), 0.0F);
    return std::min(2 * mean / (deviation * deviation),
                    std::sqrt(static_cast<float>(faded) / squares)) /
           small;
}

} // namespace

information_scaler::information_scaler(size_t k, size_t n, threshold distance, instruction_set set)
    : d_k(k), d_n(n), d_distance(distance),
      d_sampled(std::min(n, std::clamp(n / 8, least_sample, most_sample))), d_quantiser(set)
{
    // Steps of the golden ratio spread evenly, and meet every place of a modulation's symbols.
    for (uint32_t i = 0; i < d_sampled.size(); ++i)
        d_sampled[i] = d_sampled.size() == n ? i : uint64_t{i * 0x9e3779b9U} * n >> 32;
    std::sort(d_sampled.begin(), d_sampled.end());
}

float information_scaler::quantise(const float* soft_bits, float steps, float limit,
                                   int8_t* out) const
{
    std::array<float, most_sample> sample;
    std::transform(d_sampled.begin(), d_sampled.end(), sample.begin(),
                   [soft_bits](uint32_t place) { return soft_bits[place]; });
    return scale<const float*>(soft_bits, sample.data(), steps, limit, out);
}

float information_scaler::quantise(const soft_bytes& soft_bits, float steps, float limit,
                                   int8_t* out) const
{
    std::array<int8_t, most_sample> sample;
    std::transform(d_sampled.begin(), d_sampled.end(), sample.begin(),
                   [soft_bits](uint32_t place) { return soft_bits[place]; });
    return scale<soft_bytes>(soft_bits, sample.data(), steps, limit, out);
}

template <class SoftBits>
float information_scaler::scale(const SoftBits& soft_bits, const SoftBits& sample, float steps,
                                float limit, int8_t* out) const
{
    const auto rough =
        d_quantiser.gain_for(sample, d_sampled.size(), doubtful_share(d_k, d_n), rough_level);
    if (!rough) { // silence, or hard decisions as infinities, which need room to be overturned
        const float hard_llr =
            solve(2, needed_information(static_cast<float>(d_n)), information_in);
        d_quantiser.quantise(soft_bits, d_n, steps, std::abs(steps) * hard_llr, out);
        return std::abs(steps);
    }
    d_quantiser.quantise(sample, d_sampled.size(), *rough, levels - 1, out);
    const float to_llr =
        std::max(*rough * llr_per_step(out),
                 gain_beside_fade(sample, out, d_sampled.size(), faded_level / *rough));
    const float gain = std::min(to_llr * std::abs(steps), 0x1p127F);
    d_quantiser.quantise(soft_bits, d_n, std::copysign(gain, steps), limit, out);
    return gain;
}

/// What a received bit carries at the threshold. The margins were measured on the standards' codes.
float information_scaler::needed_information(float heard) const
{
    const float rate = std::min(static_cast<float>(d_k) / heard, 0.96F);
    const float margin =
        d_distance == threshold::near ? 0.046F - 0.025F * rate : 0.07F - 0.05F * rate;
    return std::min(rate + 2 * (margin + 1 / std::sqrt(heard)) * std::sqrt(rate * (1 - rate)),
                    0.98F);
}

float information_scaler::llr_per_step(const int8_t* sample) const
{
    const size_t count = d_sampled.size();
    histogram seen;
    const size_t in_message = count * std::min(d_k, d_n) / d_n;
    seen.add(sample, in_message);
    const histogram message = seen;
    seen.add(sample + in_message, count - in_message);
    const float wanted =
        needed_information(seen.heard() * static_cast<float>(d_n) / static_cast<float>(count));
    const auto information = [&](float step) { return seen.information(step); };
    const float step = solve(threshold_quantile / rough_level, wanted, information);

    // With large QAM, 5G gives its message the best bits and starves the rest. That takes more.
    const float surplus = message.information(step) - wanted - 0.04F;
    return d_distance == threshold::near && surplus > 0
               ? solve(step, std::min(wanted + std::min(0.2F * surplus, 0.015F), 0.98F),
                       information)
               : step;
}

} // namespace gr::softfec
