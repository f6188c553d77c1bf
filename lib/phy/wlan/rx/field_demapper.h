// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/field.h"
#include "phy/wlan/rx/channel_estimate.h"

#include <map>

namespace gr::softfec::wlan {

/// Turns received symbols into soft bits. It combines the antennas, undoes STBC, and parts two
/// streams by their least mean square error.
class field_demapper
{
public:
    /// What is known of the points of a symbol, by stream and tone.
    struct guess {
        const sample* means;
        const float* variances;
    };

    explicit field_demapper(instruction_set simd);

    /// For the symbols that follow.
    void prepare(const field& description, const channel_estimate& channel);

    /// One symbol, or a pair with STBC, by antenna and tone. With a guess, each of two streams is
    /// freed of what is known of the other.
    void demap(const sample* received, float* soft_bits, const guess* known = nullptr);

private:
    void match(const sample* received, size_t stream, sample* out) const;
    void part_streams(const guess* known, float* soft_bits);
    void demap_tones(const sample* values, const sample_vector& gains, float* soft_bits);
    void order_gains(const float* powers, sample_vector& gains) const;

    std::map<modulation, qam_demapper> d_demappers;
    const field* d_field = nullptr;
    const qam_demapper* d_demapper = nullptr;
    size_t d_tones = 0;
    size_t d_antennas = 1;
    bool d_is_plain = true; ///< one path with even noise, which needs no filter
    float d_noise = 1;

    sample_vector d_filters;                              ///< by antenna, stream and tone
    std::array<std::vector<float>, max_streams> d_powers; ///< of each stream, over the noise
    sample_vector d_crosstalk;
    std::array<sample_vector, 2 * max_streams> d_matched;
    std::vector<float> d_snrs;
    sample_vector d_points; ///< like the gains, in the order of the data
    sample_vector d_gains;
};

} // namespace gr::softfec::wlan
