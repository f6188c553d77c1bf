// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace gr::softfec::dvb {

struct code_table {
    std::string_view name;
    size_t bch_errors; ///< that the outer code corrects
    /// For each group of 360 message bits: the checks of its first bit, and a semicolon.
    std::string_view addresses;
};

extern const std::array<code_table, 21> s2_tables;
extern const std::array<code_table, 34> s2x_tables;
extern const std::array<code_table, 15> t2_tables;

} // namespace gr::softfec::dvb
