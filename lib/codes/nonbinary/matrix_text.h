// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/nonbinary/code.h>
#include <gnuradio/softfec/options.h>

namespace gr::softfec::nonbinary {

/// From plain text, with the option "entries".
code parse_text(const std::string& text, const std::string& path, const options& given);

} // namespace gr::softfec::nonbinary
