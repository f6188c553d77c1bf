// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/phase_track.h"

#include "base/arithmetic.h"

#include <cmath>

namespace gr::softfec {

void remove_chirp(const sample* in, size_t count, const chirp& carrier, sample* out)
{
    // Over a piece, the phase is straight to a thousandth of a cycle.
    std::array<sample, 512> ramp;
    const auto piece = static_cast<size_t>(
        std::clamp<double>(std::sqrt(8e-3 / (std::abs(carrier.drift) + 1e-30)), 1, ramp.size()));
    for (size_t first = 0; first < count; first += piece) {
        const size_t length = std::min(piece, count - first);
        const double time = static_cast<double>(first) - static_cast<double>(count) / 2;
        const double cycles = carrier.cycles_at(time);
        const double slope = (carrier.cycles_at(time + piece) - cycles) / piece;
        phase_ramp(length, -2 * pi * std::remainder(cycles, 1), -2 * pi * slope, ramp.data());
        for (size_t i = 0; i < length; ++i)
            out[first + i] = in[first + i] * ramp[i];
    }
}

sample_vector cell_sums(const sample_vector& values, size_t cell)
{
    sample_vector sums(values.size() / cell);
    for (size_t i = 0; i < sums.size(); ++i)
        sums[i] = mean_of(&values[i * cell], cell) * static_cast<float>(cell);
    return sums;
}

float power_at(const sample_vector& values, double frequency)
{
    const sample turn = std::polar(1.0F, static_cast<float>(2 * pi * frequency));
    sample sum = 0;
    for (const sample& value : values)
        sum = sum * turn + value;
    return std::norm(sum);
}

phase_track::phase_track(const sample_vector& values, size_t least_reach)
{
    using wide = std::complex<double>;
    const size_t count = values.size();
    std::vector<wide> before{0};
    double energy = 0;
    for (const sample& value : values) {
        before.push_back(before.back() + wide(value));
        energy += std::norm(wide(value));
    }
    const auto around = [&](size_t i, size_t reach) {
        return before[std::min(i + reach + 1, count)] - before[excess(i, reach)];
    };
    const double deviation = std::sqrt(energy / 2) + 1e-300;

    // A longer average slips less often, so it wins where it is nearly as good.
    double best = 0;
    size_t chosen = least_reach;
    for (size_t reach = least_reach; reach < count; reach *= 2) {
        double score = 0;
        for (size_t i = 0; i < count; ++i) {
            const wide others = around(i, reach) - wide(values[i]);
            score += (wide(values[i]) * std::conj(others)).real() /
                     (std::sqrt(std::norm(others)) + 1e-9 * deviation);
        }
        best = std::max(best, score);
        if (score >= best - 0.15 * deviation)
            chosen = reach;
    }
    significance = static_cast<float>(best / deviation);

    float last = 0;
    for (size_t i = 0; i < count; ++i) {
        const float step = std::arg(sample(around(i, chosen))) - last;
        last +=
            step - static_cast<float>(2 * pi) * std::nearbyint(step / static_cast<float>(2 * pi));
        phases.push_back(last);
    }
}

} // namespace gr::softfec
