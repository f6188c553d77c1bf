// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>

namespace gr::softfec {

constexpr double pi = 3.14159265358979323846;

constexpr size_t divide_up(size_t value, size_t divisor)
{
    return (value + divisor - 1) / divisor;
}

constexpr size_t round_up(size_t value, size_t multiple)
{
    return divide_up(value, multiple) * multiple;
}

/// Of a polynomial over GF(2), with the coefficient of D^i in bit i; -1 for zero.
constexpr int degree_of(uint64_t polynomial)
{
    return polynomial == 0 ? -1 : 63 - __builtin_clzll(polynomial);
}

/// a - b, or zero if b is the larger.
constexpr size_t excess(size_t a, size_t b)
{
    return a > b ? a - b : 0;
}

constexpr bool odd_parity(unsigned long long bits)
{
    return __builtin_parityll(bits) != 0;
}

} // namespace gr::softfec
