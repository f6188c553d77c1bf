// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::softfec::algebraic {

/// GF(2^m) by logarithms, for m up to 16. Alpha is a root of the modulus.
class binary_field
{
public:
    using element = uint16_t;
    /// The lowest power comes first.
    using polynomial = std::vector<element>;

    /// Rejects a polynomial that is not primitive.
    explicit binary_field(uint32_t modulus);

    /// The order of alpha.
    uint32_t period() const { return d_period; }

    element power(uint32_t exponent) const { return d_powers[exponent % d_period]; }
    element times(element a, element b) const { return d_powers[d_logs[a] + d_logs[b]]; }
    element over(element a, element b) const { return d_powers[d_logs[a] + d_period - d_logs[b]]; }

    /// Multiplies by 1 + value x.
    void add_factor(polynomial& product, element value) const;

    /// The Berlekamp-Massey algorithm. `locator` comes in with a factor 1 + X x for each erasure at
    /// X, and gains one for each error. False if the syndromes allow no such answer.
    bool locate_errors(const polynomial& syndromes, polynomial& locator, polynomial& scratch) const;

private:
    uint32_t d_period;
    // Zero has so large a logarithm that every product with it lands among zeros.
    std::vector<element> d_powers;
    std::vector<uint32_t> d_logs;
};

} // namespace gr::softfec::algebraic
