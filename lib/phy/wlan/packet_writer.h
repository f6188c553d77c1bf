// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/field.h"
#include "phy/wlan/fourier.h"

#include <utility>

namespace gr::softfec::wlan {

/// Appends the parts of a packet to a waveform, which has a sample a tick for each subchannel.
class packet_writer
{
public:
    /// Starts with the legacy training fields. HE weakens them to match its L-SIG's tones.
    explicit packet_writer(fourier_transform& transform, int width = 1, bool he = false);

    /// The short and the long training field of a later format.
    void add_training(const packet_mode& mode);

    void add_signal(const field& description, uint64_t bits);
    void add_bits(const field& description, std::vector<uint8_t> bits);

    /// Goes on with the last symbol.
    void extend(int ticks);

    sample_vector take() { return std::move(d_samples); }

private:
    void add_symbol(const tone_plan& tones, const sample_vector& by_tone, int guard, int ticks);

    fourier_transform& d_transform;
    int d_width;
    sample_vector d_samples;
    sample_vector d_period; ///< of the last symbol
    size_t d_place = 0;     ///< in it, of the sample that would follow
};

} // namespace gr::softfec::wlan
