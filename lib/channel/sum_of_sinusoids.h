// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/channel/fading.h>

namespace gr::softfec {

/// Time-correlated Rayleigh gains with unit power, for settings that have a Doppler shift.
std::unique_ptr<fading_process> make_sum_of_sinusoids(const fading_settings& settings,
                                                      uint64_t seed);

} // namespace gr::softfec
