// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/decoder.h>

// The settings have been checked.

namespace gr::softfec::ldpc {

constexpr bool is_min_sum(decoding_rule rule)
{
    return rule == decoding_rule::min_sum || rule == decoding_rule::nms ||
           rule == decoding_rule::oms;
}

std::unique_ptr<decoder> make_byte_decoder(const code& code, const decoder_settings& settings);
std::unique_ptr<decoder> make_float_decoder(const code& code, const decoder_settings& settings);

} // namespace gr::softfec::ldpc
