// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/retry/noise_map.h"

#include "base/arithmetic.h"
#include "dsp/samples.h"

#include <cmath>

// One squared error says little, since it is exponentially distributed. So the noise is taken for
// even, at the median of local means, except where many errors agree that it is not. A tone's mean
// over the packet is shrunk towards that level (James and Stein). A burst on a few tones must pass
// a threshold on its mean over time. A whole symbol is raised if most of its tones are high.
//
// Guards: noise_map.* and test_interference_costs_no_more_than_white_noise.

namespace gr::softfec::wlan {
namespace {

/// Tuned: the symbols in a local mean.
constexpr size_t time_span = 9;
/// Derived: the median of a mean of n exponential values is about 1 - 0.32 / n of their mean.
constexpr float median_shortfall = 0.32F;
/// Tuned: about so many local means give that median.
constexpr size_t median_values = 512;
// Tuned: the noise is at least these shares of the preamble's, and on a tone, of the usual level.
constexpr float least_usual = 1e-3F;
constexpr float least_steady = 0.3F;

/// Derived: the mean of so many errors is Gamma distributed, and passes this once in 1000 times.
float chance_limit(size_t count)
{
    const auto number = static_cast<float>(count);
    return 1 + 3 / std::sqrt(number) + 3 / number;
}

} // namespace

void noise_map::average_in_time(const float* errors, size_t stride)
{
    const size_t span = std::min(time_span, d_symbols);
    d_recent.assign(d_symbols * d_tones, 0);
    for (size_t symbol = 0; symbol < d_symbols; ++symbol) {
        const size_t first = std::min(excess(symbol, span / 2), d_symbols - span);
        float* means = &d_recent[symbol * d_tones];
        for (size_t near = first; near < first + span; ++near)
            for (size_t tone = 0; tone < d_tones; ++tone)
                means[tone] += errors[near * stride + tone] / static_cast<float>(span);
    }
}

float noise_map::usual_level()
{
    const size_t step = d_recent.size() / median_values | 1;
    d_scratch.clear();
    for (size_t at = 0; at < d_recent.size(); at += step)
        d_scratch.push_back(d_recent[at]);
    const auto span = static_cast<float>(std::min(time_span, d_symbols));
    return std::max(median_of(d_scratch) / (1 - median_shortfall / span), least_usual);
}

/// Each tone's mean, drawn towards the usual level by as much as chance explains their spread.
void noise_map::find_steady_levels(const float* errors, size_t stride, float usual)
{
    constexpr float most = 8; // tuned: beyond that, it is a burst
    const auto symbols = static_cast<float>(d_symbols);
    d_steady.assign(d_tones, -1);
    for (size_t symbol = 0; symbol < d_symbols; ++symbol)
        for (size_t tone = 0; tone < d_tones; ++tone)
            d_steady[tone] += std::min(errors[symbol * stride + tone] / usual, most) / symbols;
    float spread = 1e-9F;
    for (const float deviation : d_steady)
        spread += std::pow(std::min(deviation, 1.0F), 2.0F) / static_cast<float>(d_tones);
    const float belief = std::max(1 - 1 / (symbols * spread), 0.0F);
    for (float& level : d_steady)
        level = usual * std::max(1 + belief * level, least_steady);
}

void noise_map::weigh(float* errors, size_t symbols, size_t tones, size_t stride)
{
    d_symbols = symbols;
    d_tones = tones;
    average_in_time(errors, stride);
    const float usual = usual_level();
    find_steady_levels(errors, stride, usual);
    const size_t span = std::min(time_span, symbols);
    const float alone = chance_limit(span);
    const float together = usual * 3 * chance_limit(3 * span);
    for (size_t symbol = 0; symbol < symbols; ++symbol, errors += stride) {
        float sum = 0;
        size_t high = 0;
        for (size_t tone = 0; tone < tones; ++tone) {
            sum += errors[tone];
            high += errors[tone] > 2 * d_steady[tone] ? 1 : 0;
        }
        // In even noise, only exp(-2) = 14% of the tones are that high.
        const float least = 2 * high > tones ? sum / static_cast<float>(tones) : 0;
        const float* recent = &d_recent[symbol * tones];
        for (size_t tone = 0; tone < tones; ++tone) {
            const float around =
                recent[excess(tone, 1)] + recent[tone] + recent[std::min(tone + 1, tones - 1)];
            const bool is_hit = recent[tone] > alone * d_steady[tone] || around > together;
            errors[tone] = 1 / std::max({d_steady[tone], is_hit ? recent[tone] : 0, least});
        }
    }
}

} // namespace gr::softfec::wlan
