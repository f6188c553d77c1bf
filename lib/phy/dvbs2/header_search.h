// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/dvbs2/format.h"

namespace gr::softfec::dvbs2 {

struct header {
    mode announced{};
    double frequency = 0; ///< in cycles a symbol
    /// The squared correlation over the symbols' energy: 90 Es / (Es + N0), so 33 at the lowest
    /// threshold of -2.35 dB. Noise passes t with the probability (1 - t / 90)^89, in one trial.
    float fit = 0;
};

/// Derived: the fit that a header needs anywhere. Noise passes it in 4e-12 of the trials, of which
/// a place has up to 128 modes x 13 frequencies x 2 mirror images: once in 1e8 symbols at most.
constexpr float least_fit = 23;
/// Derived: and where the frame before it ends. That is 1e-6 for each of 128 modes x 3 places.
constexpr float least_expected_fit = 13;

/// Reads headers among symbols that still turn with the carrier.
class header_search
{
public:
    /// Tuned: how far the carrier may be from a guess, in cycles a symbol. There, the first stage
    /// loses 2.3 dB.
    static constexpr double widest = 0.03;

    header_search();

    /// Of so many places, those at which the start of a header is worth a closer look.
    std::vector<size_t> likely_starts(const sample* symbols, size_t count, double frequency) const;

    /// The likeliest mode and carrier, within `reach` of the frequency.
    header read(const sample* symbols, double frequency, double reach) const;

    /// The same for a known mode, but finer.
    static header measure(const sample* symbols, const header& rough);

private:
    std::array<sample, header_symbols> d_plain; ///< the conjugate of the header that is all zeros
};

} // namespace gr::softfec::dvbs2
