// SPDX-License-Identifier: GPL-3.0-or-later
// The two axes of a square constellation are independent, so each is demapped as PAM. With y an
// equalised axis value and w its precision (|gain|^2 / noise variance), both in level units, a soft
// bit is ln sum exp(-w (y - a)^2) over the levels a with a one, less the same over those with a
// zero. Max-log keeps the largest term of each sum.

#include <gnuradio/softfec/modem/qam.h>

#include "base/reject.h"
#include "modem/pam.h"
#include "simd/simd.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modem/qam_demapper.cc"
#include <hwy/foreach_target.h>

#include "simd/fast_math-inl.h"

#ifndef SOFTFEC_DEMAPPER_REFERENCE
#define SOFTFEC_DEMAPPER_REFERENCE
namespace gr::softfec {
namespace {

using sample = std::complex<float>;

// These keep every soft bit finite.
constexpr float max_level = 1e6F;
constexpr float max_precision = 1e20F;

double reference_soft_bit(double y, double w, size_t bit, size_t bits, demapping method)
{
    const auto cost = [&](size_t index) { return w * std::pow(y - pam_level(index, bits), 2); };
    std::array<double, 2> least{INFINITY, INFINITY};
    for (size_t index = 0; index < size_t{1} << bits; ++index)
        least[pam_bit(index, bit, bits)] = std::min(least[pam_bit(index, bit, bits)], cost(index));
    if (method == demapping::max_log)
        return least[0] - least[1];
    std::array<double, 2> sums{};
    for (size_t index = 0; index < size_t{1} << bits; ++index)
        sums[pam_bit(index, bit, bits)] += std::exp(least[pam_bit(index, bit, bits)] - cost(index));
    return least[0] - least[1] + std::log(sums[1] / sums[0]);
}

} // namespace

namespace reference {

void demap_symbols(modulation scheme, demapping method, const sample* symbols, const sample* gains,
                   size_t count, float noise_variance, float* soft_bits)
{
    const size_t bits = bits_per_axis(scheme);
    const double unit = level_unit(scheme);
    for (size_t i = 0; i < count; ++i) {
        const std::complex<double> gain = gains ? gains[i] : 1.0F;
        const auto y =
            std::complex<double>(symbols[i]) * std::conj(gain) / (std::norm(gain) * unit);
        const double w =
            std::min<double>(std::norm(gain) * unit * unit / noise_variance, max_precision);
        for (size_t bit = 0; bit < bits_per_symbol(scheme); ++bit) {
            const double axis = bit < bits ? y.real() : y.imag();
            const double level = std::clamp<double>(axis, -max_level, max_level);
            *soft_bits++ = static_cast<float>(
                std::isfinite(axis) ? reference_soft_bit(level, w, bit % bits, bits, method) : 0);
        }
    }
}

} // namespace reference
} // namespace gr::softfec
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

// Lanes alternate between real and imaginary parts, as samples do in memory.
constexpr hn::ScalableTag<float> axes;
constexpr size_t lanes = hn::MaxLanes(axes);
using axis_vector = hn::Vec<decltype(axes)>;

/// ln(sum for one / sum for zero), each sum relative to its largest term: what max-log leaves out.
HWY_NOINLINE axis_vector exact_correction(axis_vector y, axis_vector w, size_t bit, size_t bits)
{
    std::array<axis_vector, 64> distances;
    std::array<axis_vector, 2> least{Set(axes, INFINITY), Set(axes, INFINITY)};
    for (size_t index = 0; index < size_t{1} << bits; ++index) {
        const auto difference = Sub(y, Set(axes, static_cast<float>(pam_level(index, bits))));
        distances[index] = Mul(difference, difference);
        least[pam_bit(index, bit, bits)] = Min(least[pam_bit(index, bit, bits)], distances[index]);
    }
    std::array<axis_vector, 2> sums{Zero(axes), Zero(axes)};
    for (size_t index = 0; index < size_t{1} << bits; ++index) {
        const size_t value = pam_bit(index, bit, bits);
        const auto exponent = Mul(w, Sub(distances[index], least[value]));
        sums[value] = Add(sums[value], exp_of_negative(Min(exponent, Set(axes, 30.0F))));
    }
    return log_of_ratio(sums[1], sums[0]);
}

template <modulation Scheme>
HWY_INLINE void store_by_symbol(const std::array<axis_vector, bits_per_axis(Scheme)>& soft,
                                float* out)
{
    constexpr size_t bits = bits_per_axis(Scheme);
    if constexpr (bits == 1) {
        StoreU(soft[0], axes, out);
    } else if constexpr (bits == 2) {
        StoreInterleaved2(soft[0], soft[1], axes, out);
    } else if constexpr (bits == 3) {
        StoreInterleaved3(soft[0], soft[1], soft[2], axes, out);
    } else if constexpr (bits == 4) {
        StoreInterleaved4(soft[0], soft[1], soft[2], soft[3], axes, out);
    } else {
        // Four bits of an axis move at once.
        std::array<float, 4 * lanes> fours;
        std::array<float, (bits - 4) * lanes> others;
        StoreInterleaved4(soft[0], soft[1], soft[2], soft[3], axes, fours.data());
        for (size_t bit = 4; bit < bits; ++bit)
            StoreU(soft[bit], axes, &others[(bit - 4) * lanes]);
        HWY_UNROLL(16)
        for (size_t lane = 0; lane < lanes; ++lane) {
            hwy::CopyBytes<4 * sizeof(float)>(&fours[4 * lane], out + lane * bits);
            for (size_t bit = 4; bit < bits; ++bit)
                out[lane * bits + bit] = others[(bit - 4) * lanes + lane];
        }
    }
}

struct demap_parameters {
    bool exact;
    float levels_per_unit;
    float precision;
};

struct observation {
    axis_vector y;
    axis_vector w;
};

HWY_INLINE observation equalised(float precision, const sample* symbols, const sample* gains)
{
    const auto y = LoadU(axes, reinterpret_cast<const float*>(symbols));
    // Zero times a part that is not finite is NaN, which spoils the other part too.
    if (!gains)
        return {MulAdd(Reverse2(axes, y), Zero(axes), y), Set(axes, precision)};
    // y conj(h) / |h|^2
    const auto h = LoadU(axes, reinterpret_cast<const float*>(gains));
    const auto power = Add(Mul(h, h), Reverse2(axes, Mul(h, h)));
    const auto cross = Mul(Reverse2(axes, y), DupOdd(h));
    return {Div(MulAdd(y, DupEven(h), OddEven(Neg(cross), cross)), power),
            Mul(Set(axes, precision), power)};
}

/// BPSK has no use for the imaginary parts, so a vector holds twice as many of its symbols.
constexpr size_t symbols_in_vector(modulation scheme)
{
    return scheme == modulation::bpsk ? lanes : lanes / 2;
}

template <modulation Scheme>
HWY_INLINE void demap_vector(const demap_parameters parameters, const sample* symbols,
                             const sample* gains, float* out)
{
    auto [y, w] = equalised(parameters.precision, symbols, gains);
    if constexpr (Scheme == modulation::bpsk) {
        const observation next = equalised(parameters.precision, symbols + lanes / 2,
                                           gains ? gains + lanes / 2 : nullptr);
        y = ConcatEven(axes, next.y, y);
        w = ConcatEven(axes, next.w, w);
    }
    const auto usable = IsFinite(y);
    w = IfThenElseZero(usable, Min(w, Set(axes, max_precision)));
    y = Mul(IfThenElseZero(usable, y), Set(axes, parameters.levels_per_unit));
    y = Min(Max(y, Set(axes, -max_level)), Set(axes, max_level));

    // Each bit is the sign of x, which is folded about the middle of its half for the next bit.
    // With 2j + 1 the level nearest |x|, the two distances differ by 4 (j + 1) (|x| - j).
    constexpr size_t bits = bits_per_axis(Scheme);
    const auto four_w = Mul(w, Set(axes, 4.0F));
    std::array<axis_vector, bits> soft;
    auto x = y;
    HWY_UNROLL(6)
    for (size_t bit = 0; bit + 1 < bits; ++bit) {
        const auto half_levels = static_cast<float>(1 << (bits - 1 - bit));
        const auto j = Min(Floor(Mul(Abs(x), Set(axes, 0.5F))), Set(axes, half_levels - 1));
        soft[bit] = CopySignToAbs(Mul(MulAdd(j, four_w, four_w), Sub(Abs(x), j)), x);
        x = Sub(Set(axes, half_levels), Abs(x));
    }
    soft[bits - 1] = Mul(four_w, x);
    if (bits > 1 && parameters.exact)
        for (size_t bit = 0; bit < bits; ++bit)
            soft[bit] = Add(soft[bit], exact_correction(y, w, bit, bits));
    store_by_symbol<Scheme>(soft, out);
}

template <modulation Scheme>
void demap_scheme(const demap_parameters parameters, const sample* symbols, const sample* gains,
                  size_t count, float* out)
{
    constexpr size_t step = symbols_in_vector(Scheme);
    constexpr size_t bits = bits_per_symbol(Scheme);
    size_t done = 0;
    for (; done + step <= count; done += step)
        demap_vector<Scheme>(parameters, symbols + done, gains ? gains + done : nullptr,
                             out + done * bits);
    if (done == count)
        return;

    std::array<sample, step> last_symbols{};
    std::array<sample, step> last_gains{};
    std::array<float, step * bits> last_out;
    std::copy(symbols + done, symbols + count, last_symbols.begin());
    if (gains)
        std::copy(gains + done, gains + count, last_gains.begin());
    demap_vector<Scheme>(parameters, last_symbols.data(), gains ? last_gains.data() : nullptr,
                         last_out.data());
    std::copy_n(last_out.begin(), (count - done) * bits, out + done * bits);
}

} // namespace

void demap_symbols(modulation scheme, demapping method, const sample* symbols, const sample* gains,
                   size_t count, float noise_variance, float* soft_bits)
{
    static constexpr std::array by_half_bits{
        &demap_scheme<modulation::bpsk>,   &demap_scheme<modulation::qpsk>,
        &demap_scheme<modulation::qam16>,  &demap_scheme<modulation::qam64>,
        &demap_scheme<modulation::qam256>, &demap_scheme<modulation::qam1024>,
        &demap_scheme<modulation::qam4096>};
    const double unit = level_unit(scheme);
    const demap_parameters parameters{
        method == demapping::exact, static_cast<float>(1 / unit),
        static_cast<float>(std::min(unit * unit / noise_variance, 0x1p127))};
    by_half_bits[bits_per_symbol(scheme) / 2](parameters, symbols, gains, count, soft_bits);
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec {

qam_demapper::qam_demapper(modulation scheme, demapping method, instruction_set simd)
    : d_scheme(scheme), d_method(method), d_demap(SOFTFEC_KERNEL(simd, demap_symbols))
{
}

void qam_demapper::demap(const sample* symbols, const sample* gains, size_t count,
                         float noise_variance, float* soft_bits) const
{
    require_positive("the noise variance", noise_variance);
    d_demap(d_scheme, d_method, symbols, gains, count, noise_variance, soft_bits);
}

} // namespace gr::softfec
#endif
