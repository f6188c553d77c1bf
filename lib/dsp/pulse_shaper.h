// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/reject.h"
#include "dsp/resampler.h"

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

    sample_vector push(sample_vector values)
    {
        for (sample& value : values)
            value *= d_gain;
        if (!std::exchange(d_has_started, true))
            values.insert(values.begin(), d_silence.begin(), d_silence.end());
        sample_vector out;
        d_resampler.push(values.data(), values.size(), out);
        return out;
    }

    /// Lets the last pulses die away.
    sample_vector flush(sample_vector values)
    {
        values.insert(values.end(), d_silence.begin(), d_silence.end());
        sample_vector out = push(std::move(values));
        d_resampler.flush(out);
        d_has_started = false;
        return out;
    }

private:
    static constexpr size_t reach = 16;

    sample_vector d_silence;
    float d_gain;
    resampler d_resampler;
    bool d_has_started = false;
};

} // namespace gr::softfec
