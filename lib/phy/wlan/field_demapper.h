// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/packet_cursor.h"

#include <map>

namespace gr::softfec::wlan {

/// Turns the symbols of a field at a cursor into soft bits.
class field_demapper
{
public:
    field_demapper(packet_cursor& cursor, const channel_estimate& channel, instruction_set simd);

    /// Moves the cursor past the field. The soft bits are valid until the next call.
    const float* read(const field& description);

    /// As `read`, but leaves the cursor where it is.
    const float* peek(const field& description);

private:
    void read_symbol(const field& description, size_t symbol, const qam_demapper& demapper,
                     float* out);

    packet_cursor& d_cursor;
    const channel_estimate& d_channel;
    sample_kernels d_kernels;
    std::map<modulation, qam_demapper> d_demappers;
    sample_vector d_received;
    sample_vector d_drift;
    sample_vector d_data;
    sample_vector d_data_gains;
    std::vector<float> d_soft_bits;
};

} // namespace gr::softfec::wlan
