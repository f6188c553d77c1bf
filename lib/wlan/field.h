// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/ldpc_framing.h"
#include "wlan/tone_plan.h"

#include <gnuradio/softfec/modem/qam.h>
#include <gnuradio/softfec/wlan/packet.h>

#include <optional>

namespace gr::softfec::wlan {

constexpr size_t service_bits = 16;
constexpr size_t max_legacy_bytes = 4095;
constexpr size_t max_ht_bytes = 65535;
/// The longest packet that L-SIG can announce: 5.484 ms.
constexpr size_t max_packet_samples = 109680;

/// A run of OFDM symbols that carries one block of coded bits: a signal field, or the data. The
/// transmitter and the receiver both work from these descriptions.
struct field {
    const tone_plan* tones = &legacy_tones();
    modulation scheme = modulation::bpsk;
    code_rate rate{1, 2};
    std::optional<ldpc_framing> ldpc; ///< convolutional if empty
    size_t payload_bits = 0;          ///< before the tail and padding
    size_t symbols = 0;
    int guard = long_guard;
    size_t first_polarity = 0; ///< its place in the pilots' polarity sequence
    bool on_imaginary_axis = false;

    size_t coded_bits_per_symbol() const
    {
        return tones->data_tones.size() * bits_per_symbol(scheme);
    }
    size_t data_bits_per_symbol() const
    {
        return coded_bits_per_symbol() * rate.numerator / rate.denominator;
    }
    size_t coded_bits() const { return symbols * coded_bits_per_symbol(); }
    size_t symbol_samples() const { return fft_size + guard; }
    size_t samples() const { return symbols * symbol_samples(); }

    float pilot(size_t symbol, size_t index) const;
};

field legacy_signal_field();
field ht_signal_field();
field data_field(const packet_mode& mode, size_t psdu_bytes);

} // namespace gr::softfec::wlan
