// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/rx/channel_trainer.h"
#include "phy/wlan/rx/field_demapper.h"

namespace gr::softfec::wlan {

/// A field as it was received.
struct field_reading {
    sample_vector tones;                    ///< by symbol, antenna and tone, without their drift
    std::vector<channel_estimate> channels; ///< for each run of symbols between midambles
    std::vector<float> soft_bits;
};

/// Reads the fields at a cursor.
class field_reader
{
public:
    field_reader(packet_cursor& cursor, channel_trainer& trainer, field_demapper& demapper)
        : d_cursor(cursor), d_trainer(trainer), d_demapper(demapper)
    {
    }

    /// These move the cursor past the field. The result is valid until the next call.
    const float* read_signal(const field& description);
    field_reading& read_data(const packet_mode& mode, const field& data);

    /// As `read_signal`, but leaves the cursor where it is.
    const float* peek(const field& description);

private:
    void read_symbols(const field& description, size_t first, size_t end);

    packet_cursor& d_cursor;
    channel_trainer& d_trainer;
    field_demapper& d_demapper;
    field_reading d_reading;
};

} // namespace gr::softfec::wlan
