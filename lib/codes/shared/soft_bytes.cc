// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/soft_bytes.h"

#include "base/arithmetic.h"

#include <array>
#include <cmath>
#include <vector>

namespace gr::softfec {
namespace {

/// Hard decisions look noiseless, and yet some are wrong.
constexpr double largest_mean_llr = 10;

/// The mean magnitude of a Gaussian with this mean and unit variance.
double folded_mean(double mean)
{
    return std::sqrt(2 / pi) * std::exp(-mean * mean / 2) + mean * std::erf(mean / std::sqrt(2.0));
}

/// For BPSK in Gaussian noise, the mean square over the squared mean magnitude falls with the SNR.
double gaussian_gain(double mean_magnitude, double mean_square)
{
    double amplitude = 0; // over the noise's deviation
    for (int bit = 2; bit > -8; --bit) {
        const double trial = amplitude + std::exp2(bit);
        if ((trial * trial + 1) * std::pow(mean_magnitude / folded_mean(trial), 2) > mean_square)
            amplitude = trial;
    }
    return std::min(2 * amplitude * folded_mean(amplitude), largest_mean_llr) / mean_magnitude;
}

} // namespace

float llr_gain(const soft_bytes& received, size_t n, size_t k)
{
    std::array<uint32_t, 129> counts{};
    for (size_t i = 0; i < n; ++i)
        ++counts[std::abs(received[i])];
    const auto heard = static_cast<double>(n - counts[0]);
    if (heard == 0)
        return 1;
    double sum = 0;
    double squares = 0;
    double below = 0;
    size_t quantile = 0;
    for (size_t magnitude = 1; magnitude < counts.size(); ++magnitude) {
        sum += static_cast<double>(magnitude) * counts[magnitude];
        squares += static_cast<double>(magnitude * magnitude) * counts[magnitude];
        if (below <= doubtful_share(k, n) * heard)
            quantile = magnitude;
        below += counts[magnitude];
    }
    // Fading and QAM look noisier than they are. A frame that can be decoded is at least as sure
    // as one at the threshold.
    return std::max(static_cast<float>(gaussian_gain(sum / heard, squares / heard)),
                    threshold_quantile / static_cast<float>(quantile));
}

void decode_as_floats(decoder& decoder, const soft_bytes& received, size_t frames,
                      const decoder_output& output)
{
    const size_t n = decoder.n();
    const size_t batch = std::min(frames, decoder.preferred_batch());
    std::vector<float> soft_bits(batch * n);
    for (size_t first = 0; first < frames; first += batch) {
        const size_t count = std::min(batch, frames - first);
        for (size_t frame = 0; frame < count; ++frame) {
            const soft_bytes bytes = received + (first + frame) * n;
            const float gain = llr_gain(bytes, n, decoder.k());
            for (size_t i = 0; i < n; ++i)
                soft_bits[frame * n + i] = gain * static_cast<float>(bytes[i]);
        }
        decoder.decode(soft_bits.data(), count, output.from_frame(first, decoder.k(), n));
    }
}

} // namespace gr::softfec
