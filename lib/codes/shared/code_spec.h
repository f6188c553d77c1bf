// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>
#include <vector>

// A spec is what a user types for a code: a built-in name, or the path of a matrix file.

namespace gr::softfec {

constexpr size_t max_matrix_file_bytes = size_t{256} << 20;

/// Whether the spec is meant as a name that starts with this prefix.
bool is_code_name(const std::string& spec, std::string_view prefix);

/// Rejects the path of a missing file if it was more likely meant as the name of a code.
void reject_near_miss(const std::string& path, const std::vector<std::string>& code_names);

/// The numbers that stand in a name where its pattern has a #. Rejects any other name.
std::vector<size_t> numbers_in(const std::string& name, std::string_view pattern,
                               std::string_view example);

/// Rejects a size that is not among the ascending ones of a standard, and names the nearest.
void require_among(const std::string& what, size_t size, const std::vector<size_t>& allowed);

/// What the code in this file is called. It is valid UTF-8, though the path may not be.
std::string code_name_for(const std::string& path);

} // namespace gr::softfec
