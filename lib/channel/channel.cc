// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/channel/channel.h>

#include "base/arithmetic.h"
#include "base/random.h"
#include "base/reject.h"
#include "channel/gaussian_source.h"
#include "dsp/sample_kernels.h"
#include "simd/simd.h"

#include <boost/math/special_functions/bessel.hpp>

#include <algorithm>
#include <utility>

namespace gr::softfec {
namespace {

/// Samples handled at once: few enough for the nearest cache.
constexpr size_t slice = 512;

constexpr size_t longest_delay = size_t{1} << 20;
/// Derived: seconds times a sample rate miss a whole number by less than this, up to longest_delay.
constexpr double rounding_error = 1e-9;

/// A delay between samples is a sinc under Kaiser's window, over so many samples on each side.
/// Tuned, with the window's beta, for an error below -45 dB up to 0.46 of the sample rate. Guard:
/// test_a_delay_between_samples_turns_each_frequency.
constexpr size_t reach = 24;
constexpr double kaiser_beta = 5;
/// sample_kernels::correlate makes a multiple of so many samples.
constexpr size_t filter_step = 64;

struct path {
    std::unique_ptr<fading_process> fading;
    size_t delay; ///< of the oldest sample that it reads
    float amplitude;
    std::vector<float> weights; ///< oldest sample first; none for a whole delay
};

std::vector<float> interpolating_weights(double fraction)
{
    std::vector<float> weights(2 * reach);
    const double peak = boost::math::cyl_bessel_i(0, kaiser_beta);
    for (size_t i = 0; i < weights.size(); ++i) {
        const double time = static_cast<double>(i) - reach + fraction;
        const double window = boost::math::cyl_bessel_i(
                                  0, kaiser_beta * std::sqrt(1 - time * time / (reach * reach))) /
                              peak;
        weights[i] = static_cast<float>(time == 0 ? 1 : window * std::sin(pi * time) / (pi * time));
    }
    return weights;
}

} // namespace

channel_tap make_tap(const fading_settings& fading, double delay, double power_db)
{
    require_range("a tap's delay, in samples,", delay, size_t{0}, longest_delay);
    const double whole = std::floor(delay + rounding_error);
    const double fraction = delay - whole;
    return {fading, static_cast<size_t>(whole), power_db, fraction > rounding_error ? fraction : 0};
}

struct channel::parts {
    std::vector<path> paths;
    bool transparent = false; ///< one tap with no fading and no delay
    gaussian_source noise{0};
    sample_kernels kernels = sample_kernels_for(instruction_set::automatic);
    size_t latency = 0;
    size_t max_delay = 0;
    std::vector<sample> line; ///< input, of which the max_delay samples before `filled` are needed
    size_t filled = 0;
    aligned_vector<sample> scratch = aligned_vector<sample>(slice);
    aligned_vector<sample> interpolated = aligned_vector<sample>(slice);

    const sample* input_of(const path& one, size_t count)
    {
        const sample* oldest = &line[filled - one.delay];
        if (one.weights.empty())
            return oldest;
        kernels.correlate(one.weights.data(), one.weights.size(), oldest, 1,
                          (count + filter_step - 1) / filter_step * filter_step,
                          interpolated.data());
        return interpolated.data();
    }

    void fade(const sample* in, size_t count, sample* out, sample* gains)
    {
        if (filled + count + filter_step > line.size()) {
            std::copy_n(line.data() + filled - max_delay, max_delay, line.begin());
            filled = max_delay;
        }
        std::copy_n(in, count, &line[filled]);
        std::fill_n(out, count, 0);
        for (size_t tap = 0; tap < paths.size(); ++tap) {
            paths[tap].fading->generate(scratch.data(), count);
            const sample* delayed = input_of(paths[tap], count);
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
    require_range("the number of taps", taps.size(), size_t{1}, most_taps);
    double total_power = 0;
    for (const channel_tap& tap : taps) {
        require_range("a tap's delay", tap.delay, size_t{0}, longest_delay);
        require_range("a tap's fraction of a sample", tap.fraction, 0.0, 1.0);
        require_range("a tap's power in dB", tap.power_db, -200.0, 200.0);
        total_power += std::pow(10, tap.power_db / 10);
        // The filter reads reach - 1 samples ahead of the whole delay, and they must have come.
        if (tap.fraction > 0 && tap.delay < reach)
            d_parts->latency = std::max(d_parts->latency, reach - 1 - tap.delay);
    }
    for (const channel_tap& tap : taps) {
        const auto amplitude =
            static_cast<float>(std::sqrt(std::pow(10, tap.power_db / 10) / total_power));
        path one{make_fading(tap.fading, 0), tap.delay + d_parts->latency, amplitude, {}};
        if (tap.fraction > 0) {
            one.delay += reach;
            one.weights = interpolating_weights(tap.fraction);
        }
        d_parts->max_delay = std::max(d_parts->max_delay, one.delay);
        d_parts->paths.push_back(std::move(one));
    }
    d_parts->transparent =
        taps.size() == 1 && d_parts->max_delay == 0 && taps[0].fading.model == fading_model::none;
    d_parts->line.resize(2 * d_parts->max_delay + slice + filter_step);
    set_noise_variance(noise_variance);
    reseed(seed);
}

channel::~channel() = default;

size_t channel::taps() const
{
    return d_parts->paths.size();
}

size_t channel::latency() const
{
    return d_parts->latency;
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
