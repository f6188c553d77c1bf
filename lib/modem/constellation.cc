// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/modem/constellation.h>

#include "base/arithmetic.h"
#include "base/reject.h"
#include "modem/point_kernel.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

namespace gr::softfec {
namespace {

using sample = std::complex<float>;

size_t checked_bits(const constellation& points)
{
    const size_t count = points.size();
    if (count < 2 || count > 4096 || (count & (count - 1)) != 0)
        reject("a constellation has 2, 4, 8 or up to 4096 points, not ", count);
    for (auto point = points.begin(); point != points.end(); ++point) {
        require_range("the magnitude of a point", std::abs(*point), 0.0F, 1e6F);
        if (std::find(points.begin(), point, *point) != point)
            reject("the point ", *point, " stands twice in the constellation");
    }
    return degree_of(count);
}

float rms_of(const constellation& points)
{
    const auto add = [](double sum, sample point) { return sum + std::norm(point); };
    return static_cast<float>(std::sqrt(std::accumulate(points.begin(), points.end(), 0.0, add) /
                                        static_cast<double>(points.size())));
}

/// Points that differ by less than this share of their size count as equal.
constexpr float tolerance = 2e-6F;

/// How the soft bits follow from those of 802.11's QAM, if the labellings differ only in the order
/// and the sense of their bits.
std::optional<relabelling> from_wifi_labels(const constellation& points, size_t bits, float scale)
{
    if (bits % 2 != 0 && bits != 1)
        return std::nullopt;
    const constellation wifi = named_constellation(to_string(static_cast<modulation>(bits)));
    const auto is_at = [&](size_t label, sample point) {
        return std::abs(points[label] / scale - point) < tolerance;
    };
    const auto wifi_label = [&](size_t label) -> size_t {
        return std::find_if(wifi.begin(), wifi.end(),
                            [&](sample point) { return is_at(label, point); }) -
               wifi.begin();
    };
    const size_t of_zero = wifi_label(0);
    relabelling change;
    for (size_t bit = 0; bit < bits; ++bit) {
        const int place = degree_of(wifi_label(size_t{1} << (bits - 1 - bit)) ^ of_zero);
        if (of_zero == wifi.size() || place < 0 || place >= static_cast<int>(bits))
            return std::nullopt;
        change.sources.push_back(static_cast<int32_t>(bits) - 1 - place);
        change.signs.push_back((of_zero >> place & 1) != 0 ? -1 : 1);
    }
    for (size_t label = 0; label < points.size(); ++label) {
        size_t expected = of_zero;
        for (size_t bit = 0; bit < bits; ++bit)
            expected ^= (label >> (bits - 1 - bit) & 1) << (bits - 1 - change.sources[bit]);
        if (!is_at(label, wifi[expected]))
            return std::nullopt;
    }
    return change;
}

/// One set for each axis if every bit moves a point along only one of them, and else a single set.
std::vector<point_set> point_sets_of(const constellation& points, size_t bits, float scale)
{
    std::array<point_set, 2> axes{{{{points[0].real()}, {}}, {{sample(0, points[0].imag())}, {}}}};
    std::array<std::vector<size_t>, 2> labels{{{0}, {0}}};
    for (size_t place = bits; place-- > 0;) {
        const size_t mask = size_t{1} << (bits - 1 - place);
        const size_t axis =
            std::abs(points[mask].real() - points[0].real()) > tolerance * scale ? 0 : 1;
        axes[axis].places.insert(axes[axis].places.begin(), place);
        for (size_t i = 0, known = labels[axis].size(); i < known; ++i) {
            const sample point = points[labels[axis].emplace_back(labels[axis][i] | mask)];
            axes[axis].points.push_back(axis == 0 ? point.real() : sample(0, point.imag()));
        }
    }
    bool splits = true;
    for (size_t i = 0; i < labels[0].size(); ++i)
        for (size_t j = 0; j < labels[1].size(); ++j)
            splits = splits && std::abs(points[labels[0][i] | labels[1][j]] - axes[0].points[i] -
                                        axes[1].points[j]) < tolerance * scale;
    if (splits)
        return {axes.begin(), axes.end()};
    point_set whole{points, std::vector<size_t>(bits)};
    std::iota(whole.places.begin(), whole.places.end(), 0);
    return {whole};
}

} // namespace

mapper::mapper(constellation points) : d_points(std::move(points)), d_bits(checked_bits(d_points))
{
}

void mapper::map(const uint8_t* bits, size_t count, sample* symbols) const
{
    for (size_t i = 0, width = d_bits; i < count; ++i) {
        size_t label = 0;
        for (size_t bit = 0; bit < width; ++bit)
            label = label << 1 | (*bits++ & 1U);
        symbols[i] = d_points[label];
    }
}

/// The fastest way to the soft bits of one constellation.
class demapper::route
{
public:
    route(const constellation& points, size_t bits, demapping method, instruction_set simd)
        : d_method(method), d_kernels(simd), d_scale(rms_of(points)),
          d_change(from_wifi_labels(points, bits, d_scale))
    {
        if (d_change)
            d_square.emplace(static_cast<modulation>(bits), method, simd);
        else
            d_sets = point_sets_of(points, bits, d_scale);
    }

    void demap(const demap_job& job) const
    {
        for (const point_set& set : d_sets)
            d_kernels.demap(set, d_method, job);
        if (d_square)
            demap_square(job);
    }

private:
    void demap_square(const demap_job& job) const
    {
        const bool has_unit_energy = std::abs(d_scale - 1) < tolerance;
        const auto& [sources, signs] = *d_change;
        if (has_unit_energy && std::is_sorted(sources.begin(), sources.end()) &&
            std::count(signs.begin(), signs.end(), -1) == 0)
            return d_square->demap(job.symbols, job.gains, job.count, job.noise_variance,
                                   job.soft_bits);
        constexpr size_t part = 256;
        std::array<sample, part> gains;
        gains.fill(d_scale);
        std::array<float, part * bits_per_symbol(modulation::qam4096)> plain;
        for (size_t done = 0; done < job.count; done += part) {
            const size_t count = std::min(part, job.count - done);
            for (size_t i = 0; job.gains && i < count; ++i)
                gains[i] = job.gains[done + i] * d_scale;
            d_square->demap(job.symbols + done,
                            job.gains || !has_unit_energy ? gains.data() : nullptr, count,
                            job.noise_variance, plain.data());
            d_kernels.relabel(*d_change, plain.data(), count, job.soft_bits + done * job.bits);
        }
    }

    demapping d_method;
    point_kernels d_kernels;
    float d_scale;
    std::optional<relabelling> d_change;
    std::optional<qam_demapper> d_square;
    std::vector<point_set> d_sets;
};

demapper::demapper(const constellation& points, demapping method, instruction_set simd)
    : d_bits(checked_bits(points)), d_route(std::make_shared<route>(points, d_bits, method, simd))
{
}

void demapper::demap(const sample* symbols, const sample* gains, size_t count, float noise_variance,
                     float* soft_bits) const
{
    require_positive("the noise variance", noise_variance);
    d_route->demap({symbols, gains, count, noise_variance, d_bits, soft_bits});
}

} // namespace gr::softfec
