// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <algorithm>

namespace gr::softfec {

/// Near a code's threshold, this share of the true LLRs is below about `threshold_quantile`, on a
/// fading channel much as on a Gaussian one.
inline float doubtful_share(size_t k, size_t n)
{
    return 0.75F * std::max(1 - static_cast<float>(k) / static_cast<float>(n), 0.02F);
}
constexpr float threshold_quantile = 1.85F;

inline void to_floats(soft_bytes received, size_t count, float* out)
{
    for (size_t i = 0; i < count; ++i)
        out[i] = received[i];
}

/// The factor that turns a frame of a code with k message bits into true LLRs, roughly.
float llr_gain(const soft_bytes& received, size_t n, size_t k);

} // namespace gr::softfec
