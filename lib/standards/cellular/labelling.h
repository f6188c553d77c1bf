// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/bit_mapping.h"

// Values for code_family::map_bits. 5G NR and LTE label their QAM alike: TS 38.211 5.1, and
// TS 36.211 7.1.

namespace gr::softfec::cellular {

/// The labels alone.
std::optional<bit_mapping> map_in_order(const code_definition& code,
                                        const std::string& constellation, size_t bits);

/// With NR's bit interleaver: TS 38.212 5.4.2.2.
std::optional<bit_mapping> map_interleaved(const code_definition& code,
                                           const std::string& constellation, size_t bits);

/// A transport block interleaves and shares out its bits by its qm, so that follows the points.
std::optional<bit_mapping> map_transport_block(const code_definition& code,
                                               const std::string& constellation, size_t bits);

} // namespace gr::softfec::cellular
