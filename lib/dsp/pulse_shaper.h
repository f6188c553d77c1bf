// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/reject.h"
#include "dsp/resampler.h"

#include <algorithm>
#include <utility>

namespace gr::softfec {

inline double checked_samples_per_symbol(double sample_rate, double symbol_rate, double least)
{
    require_positive("the sample rate", sample_rate);
    require_positive("the symbol rate", symbol_rate);
    require_range("the samples in a symbol", sample_rate / symbol_rate, least, 1024.0);
    return sample_rate / symbol_rate;
}

/// Turns a stream of symbols into root-raised-cosine pulses, with the same mean power.
class pulse_shaper
{
public:
    /// With two values for each symbol, I and Q may take turns.
    pulse_shaper(double samples_per_symbol, double roll_off, size_t per_symbol = 1)
        : d_silence(reach * per_symbol), d_gain(static_cast<float>(per_symbol)),
          d_resampler(per_symbol / samples_per_symbol,
                      interpolating_filter::root_raised_cosine(roll_off, per_symbol, reach,
                                                               instruction_set::automatic))
    {
    }

    /// The values wait until their samples are taken, which may be a thousand times as many.
    void add(const sample_vector& values)
    {
        d_waiting.erase(d_waiting.begin(), d_waiting.begin() + std::exchange(d_taken, 0));
        if (!std::exchange(d_has_started, true))
            d_waiting.resize(d_waiting.size() + d_silence);
        for (const sample value : values)
            d_waiting.push_back(value * d_gain);
        d_is_ending = false;
    }

    /// Lets the last pulses die away.
    void end()
    {
        add(sample_vector(d_silence));
        d_is_ending = true;
    }

    /// About `count` samples, or what is left. Empty only if nothing waits.
    sample_vector take(size_t count)
    {
        const double values = std::ceil(static_cast<double>(count) * d_resampler.step());
        sample_vector out;
        while (out.empty() && d_taken < d_waiting.size()) {
            const auto left = static_cast<double>(d_waiting.size() - d_taken);
            const auto piece = static_cast<size_t>(std::clamp(values, 1.0, left));
            d_resampler.push(&d_waiting[d_taken], piece, out);
            d_taken += piece;
        }
        if (d_taken == d_waiting.size() && std::exchange(d_is_ending, false)) {
            d_resampler.flush(out);
            d_has_started = false;
        }
        return out;
    }

private:
    static constexpr size_t reach = 16;

    size_t d_silence;
    float d_gain;
    resampler d_resampler;
    sample_vector d_waiting;
    size_t d_taken = 0;
    bool d_has_started = false;
    bool d_is_ending = false;
};

} // namespace gr::softfec
