// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/channel/channel.h>

#include "base/random.h"
#include "base/reject.h"
#include "channel/gaussian_source.h"
#include "dsp/sample_kernels.h"
#include "simd/simd.h"

#include <algorithm>

namespace gr::softfec {
namespace {

/// Samples handled at once: few enough for the nearest cache.
constexpr size_t slice = 512;

struct path {
    std::unique_ptr<fading_process> fading;
    size_t delay;
    float amplitude;
};

} // namespace

struct channel::parts {
    std::vector<path> paths;
    bool transparent = false; ///< one tap with no fading and no delay
    gaussian_source noise{0};
    sample_kernels kernels = sample_kernels_for(instruction_set::automatic);
    size_t max_delay = 0;
    std::vector<sample> line; ///< input, of which the max_delay samples before `filled` are needed
    size_t filled = 0;
    aligned_vector<sample> scratch = aligned_vector<sample>(slice);

    void fade(const sample* in, size_t count, sample* out, sample* gains)
    {
        if (filled + count > line.size()) {
            std::copy_n(line.data() + filled - max_delay, max_delay, line.begin());
            filled = max_delay;
        }
        std::copy_n(in, count, &line[filled]);
        std::fill_n(out, count, 0);
        for (size_t tap = 0; tap < paths.size(); ++tap) {
            paths[tap].fading->generate(scratch.data(), count);
            const sample* delayed = &line[filled - paths[tap].delay];
            const float amplitude = paths[tap].amplitude;
            for (size_t i = 0; i < count; ++i)
                out[i] += amplitude * scratch[i] * delayed[i];
            for (size_t i = 0; gains && i < count; ++i)
                gains[i * paths.size() + tap] = amplitude * scratch[i];
        }
        filled += count;
    }
};

channel::channel(const std::vector<channel_tap>& taps, float noise_variance, uint64_t seed)
    : d_parts(std::make_unique<parts>())
{
    require_range("the number of taps", taps.size(), 1, 1024);
    double total_power = 0;
    for (const channel_tap& tap : taps) {
        require_range("a tap's delay", tap.delay, 0, 1 << 20);
        require_range("a tap's power in dB", tap.power_db, -200.0, 200.0);
        total_power += std::pow(10, tap.power_db / 10);
        d_parts->max_delay = std::max(d_parts->max_delay, tap.delay);
    }
    for (const channel_tap& tap : taps) {
        const auto amplitude =
            static_cast<float>(std::sqrt(std::pow(10, tap.power_db / 10) / total_power));
        d_parts->paths.push_back({make_fading(tap.fading, 0), tap.delay, amplitude});
    }
    d_parts->transparent =
        taps.size() == 1 && taps[0].delay == 0 && taps[0].fading.model == fading_model::none;
    d_parts->line.resize(2 * d_parts->max_delay + slice);
    set_noise_variance(noise_variance);
    reseed(seed);
}

channel::~channel() = default;

size_t channel::taps() const
{
    return d_parts->paths.size();
}

void channel::set_noise_variance(float variance)
{
    require_range("the noise variance", variance, 0.0F, 1e30F);
    d_noise_variance = variance;
}

void channel::reseed(uint64_t seed)
{
    d_parts->noise.reseed(derive_seed(seed, 0));
    for (size_t tap = 0; tap < taps(); ++tap)
        d_parts->paths[tap].fading->reseed(derive_seed(seed, tap + 1));
    std::fill(d_parts->line.begin(), d_parts->line.end(), 0);
    d_parts->filled = d_parts->max_delay;
}

void channel::apply(const sample* in, size_t count, sample* out, sample* gains)
{
    const float deviation = std::sqrt(d_noise_variance);
    for (size_t first = 0; first < count; first += slice) {
        const size_t length = std::min(slice, count - first);
        if (gains || !d_parts->transparent)
            d_parts->fade(in + first, length, out + first,
                          gains ? gains + first * taps() : nullptr);
        else if (in != out)
            std::copy_n(in + first, length, out + first);
        if (deviation == 0)
            continue;
        d_parts->noise.generate(d_parts->scratch.data(), length);
        d_parts->kernels.add_multiple(d_parts->scratch.data(), deviation, length, out + first);
    }
}

} // namespace gr::softfec
