// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/shared/setting_table.h"

#include <gnuradio/softfec/nonbinary/decoder.h>

namespace gr::softfec::nonbinary {

/// All but "rule" and "simd", which every family has.
const setting_table<decoder_settings>& decoder_table();

/// From settings that the registry has checked.
decoder_settings parse_settings(const options& given);

} // namespace gr::softfec::nonbinary
