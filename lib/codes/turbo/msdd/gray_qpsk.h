// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <complex>
#include <cstdint>

namespace gr::softfec::turbo {

/// Takes a label to its quarter turns, and back.
constexpr std::array<uint8_t, 4> gray{0, 1, 3, 2};

constexpr std::array<std::complex<float>, 4> phasors{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

} // namespace gr::softfec::turbo
