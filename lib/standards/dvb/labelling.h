// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/bit_mapping.h"

namespace gr::softfec::dvb {

/// For code_family::map_bits: S2 and S2X have PSK and APSK, and T2 has QAM.
std::optional<bit_mapping> map_bits(const code_definition& code, const std::string& constellation,
                                    size_t bits);

} // namespace gr::softfec::dvb
