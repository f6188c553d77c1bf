// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::softfec {

/// The bytes of a file that the user named.
std::string read_file(const std::string& path, size_t max_bytes);

/// Text as editors save it (UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any
/// line ends), as bytes with "\n" line ends. Unicode spaces and minus signs become ASCII ones.
std::string plain_text(std::string bytes);

} // namespace gr::softfec
