// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/dvbs2/format.h"

namespace gr::softfec::dvbs2 {

struct header {
    mode announced{};
    double frequency = 0; ///< in cycles a symbol
    /// The share of the symbols' energy that fits it, times their number. Noise gives about 1.
    float fit = 0;
};

/// Reads headers among symbols that still turn with the carrier.
class header_search
{
public:
    /// In cycles a symbol: how far the carrier may be from a guess.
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
