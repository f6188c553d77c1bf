// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/channel/front_end.h>

#include "base/reject.h"

#include <algorithm>

namespace gr::softfec {

adc::adc(int bits, double full_scale)
    : d_half_range(std::exp2(bits - 1.0F)), d_step(static_cast<float>(full_scale) / d_half_range)
{
    require_range("the bits of the ADC", bits, 1, 23);
    require_range("the full scale", full_scale, 1e-15, 1e15);
}

void adc::apply(const std::complex<float>* in, size_t count, std::complex<float>* out)
{
    // The levels lie in the middle of their steps, so both signs are treated alike.
    const auto convert = [&](float steps) {
        const float code = std::floor(std::clamp(steps, -d_half_range, d_half_range - 1));
        return std::isnan(steps) ? 0 : (code + 0.5F) * d_step;
    };
    for (size_t i = 0; i < count; ++i) {
        const std::complex<float> steps = in[i] / d_step;
        d_clipped +=
            std::abs(steps.real()) > d_half_range || std::abs(steps.imag()) > d_half_range ? 1 : 0;
        out[i] = {convert(steps.real()), convert(steps.imag())};
    }
}

} // namespace gr::softfec
