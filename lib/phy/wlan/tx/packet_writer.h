// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/fourier.h"
#include "phy/wlan/tx/field_encoder.h"

#include <utility>

namespace gr::softfec::wlan {

/// Appends the parts of a packet to each antenna's waveform, which has a sample a tick for each
/// subchannel. The antennas share the power.
class packet_writer
{
public:
    /// Starts with the legacy training fields. HE weakens them to match its L-SIG's tones.
    packet_writer(fourier_transform& transform, field_encoder& encoder, const packet_mode& mode);

    /// The short and the long training field of a later format.
    void add_training();

    void add_signal(const field& description, uint64_t bits);
    void add_bits(const field& description, const std::vector<uint8_t>& bits);

    /// Goes on with the last symbol.
    void extend(int ticks);

    std::vector<sample_vector> take() { return std::move(d_samples); }

private:
    struct last_symbol {
        sample_vector period;
        size_t place = 0; ///< of the sample that would follow
    };

    void make_room(size_t ticks);
    void add_long_training();
    void add_points(const field& description, size_t symbol, const sample_vector& points);
    void add_to_all(const tone_plan& tones, const sample_vector& by_tone, int guard, int ticks);
    void add_symbol(size_t antenna, const tone_plan& tones, const sample_vector& by_tone, int guard,
                    int ticks);
    void extend(size_t antenna, int ticks);

    fourier_transform& d_transform;
    field_encoder& d_encoder;
    packet_mode d_mode;
    int d_width;
    int d_cyclic_shift; ///< the second antenna is so many ticks early
    std::vector<sample_vector> d_samples;
    std::vector<last_symbol> d_last;
};

} // namespace gr::softfec::wlan
