// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"
#include "dsp/samples.h"

#include <cmath>

namespace gr::softfec {

/// Shifts a stream in frequency. The output does not depend on how the input is cut.
class mixer
{
public:
    explicit mixer(double cycles_per_sample) : d_cycles(cycles_per_sample), d_ramp(block)
    {
        for (size_t i = 0; i < block; ++i)
            d_ramp[i] = turn_at(i);
    }

    /// `position` is the number of the first sample in the stream.
    void apply(const sample* in, uint64_t position, size_t count, sample* out) const
    {
        for (size_t done = 0; done < count;) {
            const size_t place = (position + done) % block;
            const size_t part = std::min(block - place, count - done);
            const sample turn = turn_at(position + done - place);
            for (size_t i = 0; i < part; ++i)
                out[done + i] = in[done + i] * (d_ramp[place + i] * turn);
            done += part;
        }
    }

private:
    static constexpr size_t block = 1024;

    sample turn_at(uint64_t position) const
    {
        const long double cycles = static_cast<long double>(d_cycles) * position;
        return sample(std::polar(1.0, 2 * pi * static_cast<double>(cycles - std::floor(cycles))));
    }

    double d_cycles;
    sample_vector d_ramp;
};

} // namespace gr::softfec
