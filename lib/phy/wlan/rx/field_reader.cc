// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/field_reader.h"

namespace gr::softfec::wlan {

void field_reader::read_symbols(const field& description, size_t first, size_t end)
{
    const channel_estimate& channel = d_trainer.channel();
    const size_t row = channel.antennas * description.tones->size();
    grow(d_reading.tones, description.symbols * row);
    grow(d_reading.soft_bits, description.coded_bits());
    d_demapper.prepare(description, channel);
    for (size_t symbol = first; symbol < end; symbol += description.group()) {
        for (size_t member = symbol; member < symbol + description.group(); ++member)
            d_cursor.read_symbol(description, member, channel, &d_reading.tones[member * row]);
        d_demapper.demap(&d_reading.tones[symbol * row],
                         &d_reading.soft_bits[symbol * description.coded_bits_per_symbol()]);
    }
}

const float* field_reader::read_signal(const field& description)
{
    read_symbols(description, 0, description.symbols);
    return d_reading.soft_bits.data();
}

field_reading& field_reader::read_data(const packet_mode& mode, const field& data)
{
    grow(d_reading.channels, data.midambles() + 1);
    for (size_t run = 0; run <= data.midambles(); ++run) {
        if (run != 0)
            d_trainer.retrain(mode, data);
        d_reading.channels[run] = d_trainer.channel();
        read_symbols(data, run * data.midamble_period, data.end_of_run(run));
    }
    return d_reading;
}

const float* field_reader::peek(const field& description)
{
    const auto before = d_cursor.now;
    const float* soft_bits = read_signal(description);
    d_cursor.now = before;
    return soft_bits;
}

} // namespace gr::softfec::wlan
