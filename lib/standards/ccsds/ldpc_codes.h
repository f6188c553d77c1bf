// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/code.h>

namespace gr::softfec::ccsds {

/// k is 1024, 4096 or 16384, and the rate 1/2, 2/3 or 4/5.
ldpc::code ar4ja_code(size_t k, code_rate rate, const std::string& name);

/// n is 128, 256 or 512.
ldpc::code telecommand_code(size_t n, const std::string& name);

/// The (8160, 7136) code, without the two zeros that end it.
ldpc::code c2_code(const std::string& name);

} // namespace gr::softfec::ccsds
