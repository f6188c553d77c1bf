// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/own_modem.h"

namespace gr::softfec::turbo {

/// Differential QPSK with multiple-symbol differential detection, as the registry sees it.
const own_modem& msdd_modem();

} // namespace gr::softfec::turbo
