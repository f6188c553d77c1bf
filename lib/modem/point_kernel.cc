// SPDX-License-Identifier: GPL-3.0-or-later
// With z = symbol * conj(gain), a point p has the log-likelihood (2 Re(z conj(p)) - |gain p|^2) /
// N0, plus a constant. Lanes run along symbols. Merging the two halves of the table gives both the
// first bit and the table of the other bits, so all bits together cost three merges a point.

#include "modem/point_kernel.h"

#include "simd/simd.h"

#include <algorithm>
#include <array>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modem/point_kernel.cc"
#include <hwy/foreach_target.h>

#include "simd/fast_math-inl.h"

#ifndef SOFTFEC_POINT_REFERENCE
#define SOFTFEC_POINT_REFERENCE
namespace gr::softfec {

/// This keeps every soft bit finite.
constexpr float most_likelihood = 1e30F;

namespace reference {

void demap_points(const point_set& set, demapping method, const demap_job& job)
{
    std::vector<double> scores(set.points.size());
    for (size_t i = 0; i < job.count; ++i) {
        const std::complex<double> gain = job.gains ? job.gains[i] : 1.0F;
        const std::complex<double> z = std::complex<double>(job.symbols[i]) * std::conj(gain);
        for (size_t label = 0; label < scores.size(); ++label) {
            const std::complex<double> p = set.points[label];
            scores[label] =
                (2 * (z * std::conj(p)).real() - std::norm(gain * p)) / job.noise_variance;
        }
        for (size_t bit = 0; bit < set.places.size(); ++bit) {
            const size_t shift = set.places.size() - 1 - bit;
            std::array<double, 2> best{-INFINITY, -INFINITY};
            std::array<double, 2> sums{};
            for (size_t label = 0; label < scores.size(); ++label)
                best[label >> shift & 1] = std::max(best[label >> shift & 1], scores[label]);
            for (size_t label = 0; label < scores.size() && method == demapping::exact; ++label)
                sums[label >> shift & 1] += std::exp(scores[label] - best[label >> shift & 1]);
            const double soft_bit =
                best[1] - best[0] + (method == demapping::exact ? std::log(sums[1] / sums[0]) : 0);
            job.soft_bits[i * job.bits + set.places[bit]] =
                std::isfinite(std::norm(z)) ? static_cast<float>(std::clamp<double>(
                                                  soft_bit, -most_likelihood, most_likelihood))
                                            : 0;
        }
    }
}

void relabel_bits(const relabelling& change, const float* in, size_t symbols, float* out)
{
    const size_t bits = change.sources.size();
    for (size_t i = 0; i < symbols; ++i, in += bits)
        for (size_t bit = 0; bit < bits; ++bit)
            *out++ = change.signs[bit] * in[change.sources[bit]];
}

} // namespace reference
} // namespace gr::softfec
#endif

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> floats;
constexpr size_t lanes = hn::MaxLanes(floats);
using float_vector = hn::Vec<decltype(floats)>;

struct observation {
    float_vector real;
    float_vector imaginary;
    float_vector power;
};

HWY_INLINE void load_parts(const std::complex<float>* values, size_t count, float_vector& real,
                           float_vector& imaginary)
{
    std::array<std::complex<float>, lanes> last;
    if (count < lanes)
        values = std::copy_n(values, count, last.data()) - count;
    LoadInterleaved2(floats, reinterpret_cast<const float*>(values), real, imaginary);
}

HWY_INLINE observation observed(const demap_job& job, size_t first, size_t count)
{
    auto x = Zero(floats);
    auto y = Zero(floats);
    auto g = Set(floats, 1);
    auto h = Zero(floats);
    load_parts(job.symbols + first, count, x, y);
    if (job.gains)
        load_parts(job.gains + first, count, g, h);
    const auto real = MulAdd(x, g, Mul(y, h));
    const auto imaginary = NegMulAdd(x, h, Mul(y, g));
    const auto power = MulAdd(g, g, Mul(h, h));
    const auto size = Add(Add(Abs(real), Abs(imaginary)), power);
    const auto usable = IsFinite(size);
    const auto precision = Min(Set(floats, std::min(1 / job.noise_variance, most_likelihood)),
                               Div(Set(floats, 1e20F), size));
    return {IfThenElseZero(usable, Mul(real, precision)),
            IfThenElseZero(usable, Mul(imaginary, precision)),
            IfThenElseZero(usable, Mul(power, precision))};
}

template <bool Exact>
HWY_INLINE float_vector merged(float_vector a, float_vector b)
{
    if constexpr (Exact)
        return log_of_sum(a, b);
    else
        return Max(a, b);
}

template <bool Exact>
void demap_by(const point_set& set, const demap_job& job)
{
    std::vector<std::array<float, 3>> factors;
    factors.reserve(set.points.size());
    for (const auto point : set.points)
        factors.push_back({2 * point.real(), 2 * point.imag(), -std::norm(point)});
    aligned_vector<float> table(set.points.size() * lanes);
    float* scores = table.data();
    for (size_t first = 0; first < job.count; first += lanes) {
        const size_t count = std::min(lanes, job.count - first);
        const observation z = observed(job, first, count);
        float* score = scores;
        for (const auto& by : factors) {
            Store(MulAdd(z.real, Set(floats, by[0]),
                         MulAdd(z.imaginary, Set(floats, by[1]), Mul(z.power, Set(floats, by[2])))),
                  floats, score);
            score += lanes;
        }
        size_t half = table.size() / 2;
        for (const size_t place : set.places) {
            auto zeros = Load(floats, scores);
            auto ones = Load(floats, scores + half);
            Store(merged<Exact>(zeros, ones), floats, scores);
            for (size_t i = lanes; i < half; i += lanes) {
                const auto zero = Load(floats, scores + i);
                const auto one = Load(floats, scores + half + i);
                zeros = merged<Exact>(zeros, zero);
                ones = merged<Exact>(ones, one);
                Store(merged<Exact>(zero, one), floats, scores + i);
            }
            half /= 2;
            std::array<float, lanes> soft_bits;
            StoreU(Sub(ones, zeros), floats, soft_bits.data());
            float* out = job.soft_bits + first * job.bits + place;
            for (size_t lane = 0, stride = job.bits; lane < count; ++lane)
                out[lane * stride] = soft_bits[lane];
        }
    }
}

} // namespace

void demap_points(const point_set& set, demapping method, const demap_job& job)
{
    (method == demapping::exact ? demap_by<true> : demap_by<false>)(set, job);
}

/// Each vector holds whole symbols, and its spare lanes are written over by the next.
void relabel_bits(const relabelling& change, const float* in, size_t symbols, float* out)
{
    const size_t bits = change.sources.size();
    const size_t step = lanes / bits * bits;
    std::array<int32_t, lanes> sources{};
    std::array<float, lanes> signs{};
    for (size_t lane = 0; lane < step; ++lane) {
        sources[lane] = static_cast<int32_t>(lane / bits * bits) + change.sources[lane % bits];
        signs[lane] = change.signs[lane % bits];
    }
    const auto indices = SetTableIndices(floats, sources.data());
    const auto factors = LoadU(floats, signs.data());
    size_t done = 0;
    for (; step != 0 && done + lanes <= symbols * bits; done += step)
        StoreU(Mul(TableLookupLanes(LoadU(floats, in + done), indices), factors), floats,
               out + done);
    reference::relabel_bits(change, in + done, symbols - done / bits, out + done);
}

} // namespace gr::softfec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec {

point_kernels::point_kernels(instruction_set set)
    : demap(SOFTFEC_KERNEL(set, demap_points)), relabel(SOFTFEC_KERNEL(set, relabel_bits))
{
}

} // namespace gr::softfec
#endif
