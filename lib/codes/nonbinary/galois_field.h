// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::softfec::nonbinary {

/// GF(2^p) by tables. An element is a polynomial in x: bit i is the coefficient of x^i.
class galois_field
{
public:
    /// Rejects a size that is not a power of two from 2 to 256.
    static const galois_field& of_size(size_t size);

    size_t size() const { return size_t{1} << d_bits; }
    size_t bits() const { return d_bits; }

    /// The order of alpha; exponents are below it.
    uint32_t period() const { return size() - 1; }

    uint8_t power(uint32_t exponent) const { return times(exponent)[1]; }
    uint32_t exponent_of(uint8_t element) const { return d_exponents[element]; }

    /// The exponent of alpha^a / alpha^b.
    uint32_t quotient(uint32_t a, uint32_t b) const { return a >= b ? a - b : a + period() - b; }

    /// For each element, its product with alpha^exponent.
    const uint8_t* times(uint32_t exponent) const { return &d_products[exponent << d_bits]; }
    const uint8_t* divided_by(uint32_t exponent) const { return times(quotient(0, exponent)); }

    uint8_t product(uint8_t a, uint8_t b) const { return a == 0 ? 0 : times(exponent_of(a))[b]; }

private:
    explicit galois_field(size_t bits);

    size_t d_bits;
    std::vector<uint8_t> d_exponents;
    std::vector<uint8_t> d_products;
};

} // namespace gr::softfec::nonbinary
