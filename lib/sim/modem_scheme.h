// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/option_table.h"

#include <gnuradio/softfec/channel/fading.h>
#include <gnuradio/softfec/sim/scheme.h>

namespace gr::softfec::sim {

/// "known", which the simulator has beyond the settings of a code's own modem.
SOFTFEC_API const option& known_channel_setting();

/// A code on its own modem. The settings are those of its receiver, and "known".
SOFTFEC_API std::unique_ptr<scheme> make_modem_link(const any_code& code,
                                                    const std::string& constellation,
                                                    const fading_settings& channel,
                                                    const options& settings);

} // namespace gr::softfec::sim
