// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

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

struct frame_size {
    size_t n;
    uint32_t bch_field; ///< the standard's g1
};

frame_size frame_size_of(std::string_view name);

std::vector<code_table> all_tables();
size_t k_of(const code_table& table);

/// A mistake in the rate gets the rates of that frame size.
code_table table_named(const std::string& name);

} // namespace gr::softfec::dvb
