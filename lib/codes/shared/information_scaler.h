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
    /// How far from capacity the code's threshold lies, with the usual limits on iterations.
    enum class threshold { near, far };

    information_scaler(size_t k, size_t n, threshold distance, instruction_set set);

    /// Writes n bytes, with `steps` in each unit. Returns the magnitude of the gain.
    float quantise(const float* soft_bits, float steps, float limit, int8_t* out) const;
    float quantise(const soft_bytes& soft_bits, float steps, float limit, int8_t* out) const;

private:
    template <class SoftBits>
    float scale(const SoftBits& soft_bits, const SoftBits& sample, float steps, float limit,
                int8_t* out) const;
    float needed_information(float heard) const;
    float llr_per_step(const int8_t* sample) const;

    size_t d_k;
    size_t d_n;
    threshold d_distance;
    std::vector<uint32_t> d_sampled; ///< places in a frame
    quantiser d_quantiser;
};

} // namespace gr::softfec
