// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/field.h"
#include "wlan/fourier.h"

namespace gr::softfec::wlan {

/// Appends the parts of a packet to a waveform.
class packet_writer
{
public:
    /// Starts with the legacy training fields.
    explicit packet_writer(fourier_transform& transform);

    void add_training(const tone_plan& tones, const sample_vector& by_tone);
    void add_signal(const field& description, uint64_t bits);
    void add_data(const field& description, const byte_string& psdu, int scrambler_seed);

    sample_vector take() { return std::move(d_samples); }

private:
    void add_coded(const field& description, const std::vector<uint8_t>& coded_bits);
    void add_symbol(const tone_plan& tones, const sample_vector& by_tone, int guard, int length);

    fourier_transform& d_transform;
    sample_vector d_samples;
    sample d_overhang; ///< how the last symbol would have gone on
};

} // namespace gr::softfec::wlan
