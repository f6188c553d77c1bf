// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <array>
#include <cfloat>
#include <complex>
#include <numeric>
#include <vector>

namespace gr::softfec {

using sample = std::complex<float>;
using sample_vector = std::vector<sample>;

/// Working memory never shrinks, so it is cleared only once.
template <class Vector>
void grow(Vector& vector, size_t size)
{
    vector.resize(std::max(vector.size(), size));
}

inline sample mean_of(const sample* samples, size_t count)
{
    // Sums side by side, which the compiler keeps in vectors.
    std::array<float, 16> sums{};
    const auto* parts = reinterpret_cast<const float*>(samples);
    const size_t whole = 2 * count / sums.size() * sums.size();
    for (size_t first = 0; first < whole; first += sums.size())
        for (size_t i = 0; i < sums.size(); ++i)
            sums[i] += parts[first + i];
    sample total = std::accumulate(samples + whole / 2, samples + count, sample{});
    for (size_t i = 0; i < sums.size(); i += 2)
        total += sample(sums[i], sums[i + 1]);
    return total / static_cast<float>(count);
}

inline double energy_of(const sample* samples, size_t count)
{
    std::array<double, 8> sums{};
    const auto* parts = reinterpret_cast<const float*>(samples);
    const size_t whole = 2 * count / sums.size() * sums.size();
    for (size_t first = 0; first < whole; first += sums.size())
        for (size_t i = 0; i < sums.size(); ++i)
            sums[i] += parts[first + i] * parts[first + i];
    return std::accumulate(samples + whole / 2, samples + count,
                           std::accumulate(sums.begin(), sums.end(), 0.0),
                           [](double sum, sample value) { return sum + std::norm(value); });
}

/// Never zero, so that silence can be divided by it.
inline double mean_power(const sample* samples, size_t count)
{
    return std::max<double>(energy_of(samples, count) / static_cast<double>(count), FLT_MIN);
}

/// It reorders the values, of which there must be some.
inline float median_of(std::vector<float>& values)
{
    const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

/// From samples in which the channels take turns.
inline void copy_channel(const sample* in, size_t channels, size_t channel, size_t count,
                         sample* out)
{
    for (size_t i = 0; i < count; ++i)
        out[i] = in[i * channels + channel];
}

inline void subtract(const sample* in, sample constant, size_t count, sample* out)
{
    std::transform(in, in + count, out, [constant](sample value) { return value - constant; });
}

/// out[i] = exp(j (phase + i * slope)), by doubling the part that is known.
inline void phase_ramp(size_t count, float phase, float slope, sample* out)
{
    out[0] = std::polar(1.0F, phase);
    sample turn = std::polar(1.0F, slope);
    for (size_t known = 1; known < count; known *= 2, turn *= turn)
        std::transform(out, out + std::min(known, count - known), out + known,
                       [turn](sample value) { return value * turn; });
}

} // namespace gr::softfec
