// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"

#include <gnuradio/softfec/turbo/code.h>

namespace gr::softfec::turbo {

constexpr std::array<named<interleaver_kind>, 4> interleaver_names{
    {{"random", interleaver_kind::random},
     {"odd-even", interleaver_kind::random},
     {"s-random", interleaver_kind::s_random},
     {"block", interleaver_kind::block}}};

constexpr std::array<named<bit_mapping>, 2> mapping_names{
    {{"paired", bit_mapping::paired}, {"split", bit_mapping::split}}};

/// Remarks on numbers, such as 13 and 15, whose decimal digits spell a well-known pair in octal.
SOFTFEC_API void remark_if_meant_as_octal(unsigned feedback, unsigned forward);

} // namespace gr::softfec::turbo
