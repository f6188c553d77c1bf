// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/modem/qam.h>

#include <cmath>

// One axis of a constellation. Its levels are the odd integers, times level_unit.

namespace gr::softfec {

constexpr size_t bits_per_axis(modulation scheme)
{
    return (bits_per_symbol(scheme) + 1) / 2;
}

inline double level_unit(modulation scheme)
{
    const auto points = static_cast<double>(size_t{1} << bits_per_symbol(scheme));
    return scheme == modulation::bpsk ? 1.0 : std::sqrt(1.5 / (points - 1));
}

/// Levels are counted from the most negative.
constexpr int pam_level(size_t index, size_t bits)
{
    return 2 * static_cast<int>(index) + 1 - (1 << bits);
}

/// The first bit is the highest.
constexpr size_t pam_label(size_t index)
{
    return index ^ index >> 1;
}

constexpr size_t pam_bit(size_t index, size_t bit, size_t bits)
{
    return pam_label(index) >> (bits - 1 - bit) & 1;
}

} // namespace gr::softfec
