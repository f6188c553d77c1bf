// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/strongest_tone.h"

#include "base/arithmetic.h"

// The maximum-likelihood estimate of a tone in white noise (Rife and Boorstyn): a search of the
// periodogram in steps of half a bin, and then three parabolas through ever closer points. Above
// its threshold it reaches the Cramer-Rao bound.

namespace gr::softfec::link {

std::complex<double> total_at(const sample_vector& values, double frequency)
{
    const std::complex<double> turn = std::polar(1.0, frequency);
    // Horner's rule, on the even and the odd values side by side.
    std::complex<double> even;
    std::complex<double> odd;
    const std::complex<double> double_turn = turn * turn;
    size_t i = 0;
    for (; i + 1 < values.size(); i += 2) {
        even = even * double_turn + std::complex<double>(values[i]);
        odd = odd * double_turn + std::complex<double>(values[i + 1]);
    }
    std::complex<double> total = even * turn + odd;
    if (i < values.size())
        total = total * turn + std::complex<double>(values[i]);
    return total * std::polar(1.0, -frequency * (static_cast<double>(values.size()) - 1) / 2);
}

tone strongest_tone(const sample_vector& values, double limit)
{
    const auto strength = [&](double frequency) { return std::norm(total_at(values, frequency)); };
    double step = pi / static_cast<double>(values.size());
    double best = 0;
    double best_strength = strength(0);
    for (int i = 1; i * step < limit; ++i)
        for (const double frequency : {i * step, -i * step})
            if (const double found = strength(frequency); found > best_strength) {
                best = frequency;
                best_strength = found;
            }
    for (int round = 0; round < 3; ++round) {
        step /= 2 << round;
        const double below = strength(best - step);
        const double above = strength(best + step);
        if (const double bend = 2 * strength(best) - below - above; bend > 0)
            best += step * std::clamp((above - below) / (2 * bend), -2.0, 2.0);
    }
    best = std::clamp(best, -limit, limit);
    return {best, total_at(values, best)};
}

} // namespace gr::softfec::link
