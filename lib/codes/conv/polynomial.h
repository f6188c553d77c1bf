// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"

#include <gnuradio/softfec/conv/code.h>

#include <utility>

// Polynomials over GF(2), with the coefficient of D^i in bit i.

namespace gr::softfec::conv {

constexpr size_t weight_of(uint64_t polynomial)
{
    return __builtin_popcountll(polynomial);
}

constexpr uint64_t multiply(uint64_t a, uint64_t b)
{
    uint64_t product = 0;
    for (; b != 0; b >>= 1, a <<= 1)
        product ^= (b & 1) != 0 ? a : 0;
    return product;
}

struct division {
    uint64_t quotient;
    uint64_t remainder;
};

constexpr division divide(uint64_t dividend, uint64_t divisor)
{
    division result{0, dividend};
    for (int shift = 0; (shift = degree_of(result.remainder) - degree_of(divisor)) >= 0;)
        result = {result.quotient | uint64_t{1} << shift, result.remainder ^ divisor << shift};
    return result;
}

/// factors[0] * pair[0] + factors[1] * pair[1] = gcd.
struct bezout_identity {
    uint64_t gcd;
    polynomial_pair factors;
};

inline bezout_identity extended_euclid(const polynomial_pair& pair)
{
    bezout_identity a{pair[0], {1, 0}};
    bezout_identity b{pair[1], {0, 1}};
    while (b.gcd != 0) {
        const division step = divide(a.gcd, b.gcd);
        a = std::exchange(b, {step.remainder,
                              {a.factors[0] ^ multiply(step.quotient, b.factors[0]),
                               a.factors[1] ^ multiply(step.quotient, b.factors[1])}});
    }
    return a;
}

} // namespace gr::softfec::conv
