// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/signal_fields.h"
#include "phy/wlan/tx/packet_writer.h"

#include <gnuradio/softfec/wlan/transmitter.h>

namespace gr::softfec::wlan {

/// A header with no data, and a good packet at once after it.
inline sample_vector header_then_packet(uint64_t legacy_bits, std::optional<uint64_t> more_bits,
                                        packet_format format)
{
    static fourier_transform transform;
    static const sample_vector good = transmitter().transmit({with_fcs(byte_string(40, 7))}, {});
    const bool he = format == packet_format::he;
    field_encoder encoder;
    packet_writer header(transform, encoder, {format});
    header.add_signal(he ? he_legacy_signal_field(false) : legacy_signal_field(), legacy_bits);
    if (he)
        header.add_signal(he_legacy_signal_field(true), legacy_bits);
    if (more_bits) {
        header.add_signal(he                             ? he_signal_field()
                          : format == packet_format::vht ? vht_signal_field()
                                                         : ht_signal_field(),
                          *more_bits);
        header.add_training();
    }
    sample_vector samples = header.take().front();
    samples.insert(samples.end(), good.begin(), good.end());
    return samples;
}

/// HT-SIG, VHT-SIG-A or HE-SIG-A, with a CRC that fits the other bits.
inline uint64_t with_good_crc(uint64_t bits, packet_format format)
{
    const uint64_t crc_unit = uint64_t{1} << (format == packet_format::he ? 42 : 34);
    const auto holds = [format](uint64_t field) {
        return format == packet_format::he    ? he_signal::unpack(field).has_value()
               : format == packet_format::vht ? vht_signal::unpack(field).has_value()
                                              : ht_signal::unpack(field).has_value();
    };
    bits %= crc_unit;
    while (!holds(bits))
        bits += crc_unit;
    return bits;
}

} // namespace gr::softfec::wlan
