// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/shared/quantiser.h"

#include <algorithm>
#include <cmath>

namespace gr::softfec {

/// Turns a frame of soft bits at any scale into true log-likelihood ratios, as far as that matters.
///
/// A true soft bit L carries 1 - H(1 / (1 + exp |L|)) bits of information, on any channel. A frame
/// at its code's threshold carries a little more than its k bits, so that sum fixes the gain. A
/// cleaner frame is made to look like one at the threshold, and is still decoded.
class information_scaler
{
public:
    information_scaler(size_t k, size_t n, instruction_set set) : d_k(k), d_n(n), d_quantiser(set)
    {
    }

    /// Writes n bytes, with `steps` in each unit. Returns the magnitude of the gain.
    template <class SoftBits>
    float quantise(const SoftBits& soft_bits, float steps, float limit, int8_t* out) const
    {
        const auto rough = d_quantiser.gain_for(soft_bits, d_n, share(), rough_level);
        if (!rough) { // silence, or hard decisions as infinities, which need room to be overturned
            d_quantiser.quantise(soft_bits, d_n, steps, std::abs(steps) * hard_llr(), out);
            return std::abs(steps);
        }
        d_quantiser.quantise(soft_bits, d_n, *rough, 127, out);
        const float gain = std::min(*rough * llr_per_step(out) * std::abs(steps), 0x1p127F);
        d_quantiser.quantise(soft_bits, d_n, std::copysign(gain, steps), limit, out);
        return gain;
    }

private:
    static constexpr float rough_level = 12;

    float share() const;
    float hard_llr() const;
    float llr_per_step(const int8_t* frame) const;

    size_t d_k;
    size_t d_n;
    quantiser d_quantiser;
};

} // namespace gr::softfec
