// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/decoder.h>

namespace gr::softfec::ldpc {

/// The layered min-sum rules in 8-bit arithmetic. The settings are in range.
std::unique_ptr<decoder> make_byte_decoder(const code& code, const decoder_settings& settings);

} // namespace gr::softfec::ldpc
