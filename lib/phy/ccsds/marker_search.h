// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ccsds/format.h"

namespace gr::softfec::ccsds {

/// A hypothesis on the ambiguities: one way to read the soft symbols from a marker on.
struct reading {
    enum class swap { none, in_pairs, across_pairs };

    std::optional<conv::general_code> code; ///< with its generators in this order
    bool swaps_generators = false;
    size_t phase = 0;        ///< the step of the puncturing pattern
    swap swaps = swap::none; ///< of I and Q, or of the two generators
    bool alternates = false; ///< every second symbol is inverted
    std::vector<std::pair<int, float>>
        marks{}; ///< the places of the marker's symbols, and their signs

    int64_t place_of(int64_t symbol) const
    {
        return swaps == swap::none       ? symbol
               : swaps == swap::in_pairs ? symbol ^ 1
                                         : ((symbol + 1) ^ 1) - 1;
    }

    /// After so many bits, the puncturing and the pairs of symbols both start again.
    size_t cycle_bits() const
    {
        return code ? 2 * code->sizes.pattern.size() / code->sizes.outputs : 2;
    }

    size_t symbols_in(size_t bits) const
    {
        return code ? code->sizes.sent_in(phase + bits) - code->sizes.sent_in(phase) : bits;
    }
};

struct candidate {
    int64_t position;
    const reading* way;
    /// The marker's correlation, in standard deviations of noise. Below zero, all is inverted.
    float score;
};

/// Finds markers among the soft symbols, before any decoding, in every way that they may be read.
class marker_search
{
public:
    marker_search(const format& form, modulation scheme);

    const std::vector<reading>& readings() const { return d_readings; }

    /// Adds the candidates above a score among `count` positions. `symbols` is at `first`, and may
    /// be read from one before it to a marker beyond the last.
    void find(const float* symbols, int64_t first, size_t count, float least,
              std::vector<candidate>& found);

private:
    void add(reading way, const format& form);

    std::vector<reading> d_readings;
    std::vector<float> d_sums;
    std::vector<float> d_energies;
};

/// The soft symbols of so many bits, in the order of the plain code: with zeros for the punctured
/// ones, and with no inversion.
void restore(const float* symbols, const candidate& start, size_t bits, float* out);

} // namespace gr::softfec::ccsds
