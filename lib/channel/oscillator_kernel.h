// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include "simd/simd.h"

#include <array>
#include <complex>

namespace gr::softfec {

/// amplitude * cos(frequency * t + phase), a span of samples at a time.
struct oscillator {
    /// Tuned: the tables of a tap's 64 oscillators about fill the nearest cache.
    static constexpr size_t span = 64;

    alignas(widest_vector_bytes) std::array<float, span> cosines{}; ///< of the turn within a span
    alignas(widest_vector_bytes) std::array<float, span> sines{};
    std::complex<double> phasor; ///< at the start of the next span
    std::complex<double> span_turn;
    float amplitude = 0;
};

/// Writes the sum of the oscillators' next span. Every instruction set rounds
/// alike, so a seed gives the same gains on each.
using oscillator_kernel = void (*)(const oscillator* oscillators, size_t count, float* sum);

oscillator_kernel oscillator_kernel_for(instruction_set set);

} // namespace gr::softfec
