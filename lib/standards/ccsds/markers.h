// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/any_code.h>

#include <optional>

namespace gr::softfec::ccsds {

/// The attached sync marker that goes with a block code, or with none (131.0-B, section 9), in
/// hexadecimal. It follows from the standard's code that this one was made from, not from its name.
std::string usual_marker(const std::optional<any_code>& code);

} // namespace gr::softfec::ccsds
