// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/field_demapper.h"

#include <cstring>
#include <limits>

namespace gr::softfec::wlan {

field_demapper::field_demapper(packet_cursor& cursor, const channel_estimate& channel,
                               instruction_set simd)
    : d_cursor(cursor), d_channel(channel), d_kernels(sample_kernels_for(simd)),
      d_received(packet_cursor::max_tones), d_drift(d_received), d_data(d_received),
      d_data_gains(d_received)
{
    for (const auto scheme : {modulation::bpsk, modulation::qpsk, modulation::qam16,
                              modulation::qam64, modulation::qam256, modulation::qam1024})
        d_demappers.try_emplace(scheme, scheme, demapping::max_log, simd);
}

void field_demapper::read_symbol(const field& description, size_t symbol,
                                 const qam_demapper& demapper, float* out)
{
    const tone_plan& tones = *description.tones;
    const int slip = d_cursor.track_symbol(description, symbol, d_channel, d_received.data());
    phase_ramp(tones, d_cursor.now.tracker.phase(), d_cursor.now.tracker.slope(tones, slip),
               d_drift.data());
    const sample axis = description.is_imaginary(symbol) ? sample(0, 1) : 1;
    d_kernels.multiply(d_channel.gains.data(), d_drift.data(), axis, tones.size(), d_drift.data());
    const std::vector<uint16_t>& order = description.data_tones();
    for (size_t i = 0; i < order.size(); ++i) {
        std::memcpy(&d_data[i], &d_received[order[i]], sizeof(sample));
        std::memcpy(&d_data_gains[i], &d_drift[order[i]], sizeof(sample));
    }
    demapper.demap(d_data.data(), d_data_gains.data(), order.size(),
                   std::max(static_cast<float>(d_channel.noise), std::numeric_limits<float>::min()),
                   out);
}

const float* field_demapper::read(const field& description)
{
    grow(d_soft_bits, description.coded_bits());
    const qam_demapper& demapper = d_demappers.at(description.scheme);
    for (size_t symbol = 0; symbol < description.symbols; ++symbol)
        read_symbol(description, symbol, demapper,
                    &d_soft_bits[symbol * description.coded_bits_per_symbol()]);
    return d_soft_bits.data();
}

const float* field_demapper::peek(const field& description)
{
    const auto before = d_cursor.now;
    const float* soft_bits = read(description);
    d_cursor.now = before;
    return soft_bits;
}

} // namespace gr::softfec::wlan
