// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/levels.h"

#include <cmath>

// A feed-forward gain control and DC block: one pass takes the mean and the variance of the whole
// window, and a second applies them.

namespace gr::softfec {

window_levels normalise(const sample* in, size_t count, sample* out)
{
    // Partial sums keep their precision, and their range, in a long window.
    constexpr size_t piece = 512;
    const auto* parts = reinterpret_cast<const float*>(in);
    double heard = 1e-9;
    std::complex<double> total = 0;
    std::complex<double> squares = 0;
    for (size_t first = 0; first < count; first += piece) {
        float real = 0, imaginary = 0, real_squares = 0, imaginary_squares = 0, present = 0;
#pragma omp simd reduction(+ : real, imaginary, real_squares, imaginary_squares, present)
        for (size_t i = first; i < std::min(first + piece, count); ++i) {
            present += std::abs(parts[2 * i]) + std::abs(parts[2 * i + 1]) == 0 ? 0.0F : 1.0F;
            real += parts[2 * i];
            imaginary += parts[2 * i + 1];
            real_squares += parts[2 * i] * parts[2 * i];
            imaginary_squares += parts[2 * i + 1] * parts[2 * i + 1];
        }
        heard += present;
        total += std::complex<double>(real, imaginary);
        squares += std::complex<double>(real_squares, imaginary_squares);
    }
    const std::complex<double> mean = total / heard;
    const double whole = (squares.real() + squares.imag()) / heard;
    constexpr double float_precision = 1e-7; // derived: 2^-23; under DC, less is only rounding
    const double power = std::max(whole - std::norm(mean), float_precision * whole);
    const auto gain = static_cast<float>(power > 0 ? 1 / std::sqrt(power) : 0);

    const auto real_mean = static_cast<float>(mean.real());
    const auto imaginary_mean = static_cast<float>(mean.imag());
    auto* results = reinterpret_cast<float*>(out);
#pragma omp simd
    for (size_t i = 0; i < count; ++i) {
        const float factor = std::abs(parts[2 * i]) + std::abs(parts[2 * i + 1]) == 0 ? 0 : gain;
        results[2 * i] = (parts[2 * i] - real_mean) * factor;
        results[2 * i + 1] = (parts[2 * i + 1] - imaginary_mean) * factor;
    }
    return {gain, squares.imag() == 0};
}

} // namespace gr::softfec
