// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace gr::softfec {

/// A standard's table of Rayleigh paths.
struct delay_profile {
    std::string_view name;
    std::optional<double> unit; ///< of the delays, in seconds; without it, the user's delay spread
    std::vector<double> delays;
    std::vector<double> powers_db;
    std::optional<double> direct_db; ///< a line of sight, which arrives with the first path
};

/// Standard: TR 38.901, 7.7.2 shifts a line of sight by this part of the largest Doppler shift.
constexpr double line_of_sight_shift = 0.7;

const std::vector<delay_profile>& delay_profiles();

} // namespace gr::softfec
