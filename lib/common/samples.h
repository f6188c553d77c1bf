// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <complex>
#include <vector>

namespace gr::softfec {

using sample = std::complex<float>;
using sample_vector = std::vector<sample>;

/// Working memory never shrinks, so it is cleared only once.
template <class Vector>
void grow(Vector& vector, size_t size)
{
    vector.resize(std::max(vector.size(), size));
}

/// out[i] = exp(j (phase + i * slope)), by doubling the part that is known.
inline void phase_ramp(size_t count, float phase, float slope, sample* out)
{
    out[0] = std::polar(1.0F, phase);
    sample turn = std::polar(1.0F, slope);
    for (size_t known = 1; known < count; known *= 2, turn *= turn)
        std::transform(out, out + std::min(known, count - known), out + known,
                       [turn](sample value) { return value * turn; });
}

} // namespace gr::softfec
