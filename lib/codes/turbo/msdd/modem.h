// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/own_modem.h"

#include <gnuradio/softfec/turbo/msdd.h>

namespace gr::softfec::turbo {

/// Differential QPSK with multiple-symbol differential detection, as the registry sees it.
const own_modem& msdd_modem();

/// Holds the struct to the ranges that the modem declares.
void check_ranges(const receiver_settings& settings);

} // namespace gr::softfec::turbo
