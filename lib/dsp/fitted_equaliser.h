// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sample_kernels.h"

#include <array>

namespace gr::softfec {

/// A linear equaliser with taps half a symbol apart, fitted to known symbols by least squares.
class fitted_equaliser
{
public:
    static constexpr int reach = 15; ///< samples on either side

    /// Training leaves out so many symbols at the start, in which a gain control may settle.
    fitted_equaliser(size_t settling, instruction_set simd)
        : d_kernels(sample_kernels_for(simd)), d_settling(settling)
    {
    }

    /// The samples are two to a symbol, from place 0; DC turns by `dc_turn` radians a symbol in
    /// them. `known` holds the symbols from place 0.
    void train(const sample* samples, double dc_turn, const float* known, size_t end);

    /// Writes the symbols of places 0 to `end`.
    void apply(const sample* samples, size_t end, sample* symbols);

    /// The noise on other symbols, over that on the ones that it was fitted to.
    double overfit() const { return d_overfit; }

private:
    using precise = std::complex<double>;
    static constexpr size_t taps = 2 * reach + 1;
    static constexpr size_t unknowns = taps + 1; ///< DC, then the taps from the middle outwards

    void split(const sample* samples, size_t end);
    const sample* input(size_t unknown, size_t place) const;
    void correlate(size_t end);
    void solve(size_t end);

    sample_kernels d_kernels;
    size_t d_settling;
    double d_dc_turn = 0;
    sample_vector d_dc;
    std::array<sample_vector, 2> d_phases; ///< the even and the odd samples
    sample_vector d_known;
    std::array<std::array<precise, unknowns>, unknowns> d_products{};
    std::vector<precise> d_weights;
    double d_overfit = 1;
};

} // namespace gr::softfec
