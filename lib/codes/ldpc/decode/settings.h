// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/shared/setting_table.h"

#include <gnuradio/softfec/ldpc/decoder.h>

namespace gr::softfec::ldpc {

constexpr std::array<named<update_schedule>, 2> schedule_names{
    {{"layered", update_schedule::layered}, {"flooding", update_schedule::flooding}}};

/// All but "rule" and "simd", which every family has.
const setting_table<decoder_settings>& decoder_table();

/// From settings that the registry has checked.
decoder_settings parse_settings(const options& given);

} // namespace gr::softfec::ldpc
