// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/family.h"

#include <memory>
#include <string>
#include <vector>

namespace gr::softfec {

/// A transmitter and receivers that belong to a code, because they detect and decode at once. They
/// take the place of the mapper and the demapper in the link and in the simulator.
struct own_modem {
    std::string signal;        ///< for messages, such as "differential QPSK"
    std::string constellation; ///< the name of its points

    /// The first is the default. Their names are not among those of the family's rules.
    std::vector<code_family::rule> receivers;

    /// The simulator can tell a receiver "doppler", "frequency_offset", "noise_variance" and
    /// "signal_power", if those are among them.
    std::vector<option> settings;

    /// The receiver, if any, whose samples must be multiplied by the conjugate of their true gain.
    std::string coherent_receiver;

    /// Both get the same settings, which have been checked; "rule" is in lower case.
    std::unique_ptr<modulator> (*make_transmitter)(const any_code& code, const options& settings);
    std::unique_ptr<demodulator> (*make_receiver)(const any_code& code, const options& settings);
};

/// Rejects a code that has none.
SOFTFEC_API const own_modem& modem_of(const any_code& code);

/// The settings as the modem takes them. Rejects those that the chosen receiver would not use.
options checked_modem_settings(const any_code& code, const options& settings);

/// The settings are those of the receiver at the other end.
SOFTFEC_API std::unique_ptr<modulator> make_modulator(const any_code& code,
                                                      const options& settings = {});

/// As make_decoder, with "rule" choosing among the modem's receivers.
SOFTFEC_API std::unique_ptr<demodulator> make_demodulator(const any_code& code,
                                                          const options& settings = {});

} // namespace gr::softfec
