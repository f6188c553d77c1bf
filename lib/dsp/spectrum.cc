// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/spectrum.h"

#include "base/arithmetic.h"

#include <gnuradio/fft/fft.h>

#include <cmath>

// The band finder is a coarse frequency estimator. It averages periodograms (Welch's method, with a
// sine window), clips tones at a running median, and correlates the amplitudes with a template of
// the band that has no mean. A parabola through the peak gives the fraction of a bin.
//
// Guards: band_finder.* and test_it_finds_carrier_clock_and_convention.

namespace gr::softfec {
namespace {

/// Tuned: the transform is the next power of two above so many bins for each symbol rate.
constexpr int least_bins_a_symbol_rate = 31;
// Tuned: a bin is clipped at a multiple of the median around it. A tone fills three bins, and so
// does not move the median of seven.
constexpr size_t median_bins = 7;
constexpr float most_over_median = 2;
/// Tuned: the template falls from 1 to 0 over the outer quarter of each half of the band.
constexpr double edge_slope = 4;

} // namespace

struct spectrum::plan : fft::fft_complex_fwd {
    explicit plan(int size) : gr::fft::fft_complex_fwd(size) {}
};

spectrum::spectrum(size_t size)
    : d_size(size), d_plan(std::make_unique<plan>(static_cast<int>(size)))
{
}

spectrum::spectrum(spectrum&& other) noexcept = default;
spectrum::~spectrum() = default;

const sample* spectrum::of(const sample* values, size_t count)
{
    std::fill(std::copy_n(values, count, d_plan->get_inbuf()), d_plan->get_inbuf() + d_size, 0);
    d_plan->execute();
    return d_plan->get_outbuf();
}

band_finder::band_finder(double samples_per_symbol)
    : d_samples_per_symbol(samples_per_symbol),
      d_spectrum(
          size_t{2} << degree_of(std::llround(least_bins_a_symbol_rate * samples_per_symbol))),
      d_tapered(d_spectrum.size())
{
    for (size_t i = 0; i < d_spectrum.size(); ++i)
        d_window.push_back(std::sin(pi * (i + 0.5) / d_spectrum.size()) / d_spectrum.size());
}

void band_finder::measure(const sample* samples, size_t count, size_t most_spectra)
{
    const size_t size = d_spectrum.size();
    const size_t spectra = std::min(most_spectra, 3 * count / size / 2);
    std::vector<float> power(size);
    for (size_t part = 0; part < spectra; ++part) {
        const sample* first = samples + part * (count - size) / (spectra - 1);
        for (size_t i = 0; i < size; ++i)
            d_tapered[i] = first[i] * d_window[i];
        const sample* bins = d_spectrum.of(d_tapered.data(), size);
        for (size_t i = 0; i < size; ++i)
            power[i] += std::norm(bins[i]);
    }
    // Amplitudes make less of what remains of a tone than powers do.
    d_levels.resize(size);
    for (size_t i = 0; i < size; ++i) {
        std::array<float, median_bins> near{};
        for (size_t j = 0; j < near.size(); ++j)
            near[j] = power[(i + size + j - near.size() / 2) % size];
        std::sort(near.begin(), near.end());
        d_levels[i] = std::sqrt(std::min(power[i], most_over_median * near[near.size() / 2]));
    }
}

band_finder::band band_finder::strongest(double width, double lowest, double highest) const
{
    const auto size = static_cast<int>(d_levels.size());
    const double half = width / 2 / d_samples_per_symbol * size;
    const int reach = std::min(static_cast<int>(2 * half), size / 2 - 1);
    // A flat top, soft edges, and as much weight below zero beside them.
    std::vector<float> shape;
    for (int i = -reach; i <= reach; ++i)
        shape.push_back(std::clamp(edge_slope * (1 - std::abs(i) / half), -1.0, 1.0));
    const float mean = std::accumulate(shape.begin(), shape.end(), 0.0F) / shape.size();
    const auto fit = [&](int centre) {
        float sum = 0;
        for (int i = -reach; i <= reach; ++i)
            sum += (shape[i + reach] - mean) * d_levels[(centre + i) & (size - 1)];
        return sum;
    };
    const auto first = static_cast<int>(std::lround(lowest * size));
    int best = first;
    float best_fit = fit(best);
    for (int centre = first + 1; centre <= highest * size; ++centre)
        if (const float value = fit(centre); value > best_fit) {
            best = centre;
            best_fit = value;
        }
    const float below = fit(best - 1);
    const float above = fit(best + 1);
    const float bend = 2 * best_fit - below - above;
    const double fraction = bend > 0 ? std::clamp((above - below) / bend / 2, -0.5F, 0.5F) : 0;
    return {(best + fraction) / size, best_fit / std::sqrt(static_cast<float>(shape.size()))};
}

} // namespace gr::softfec
