// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "wlan/detector.h"
#include "wlan/fourier.h"

namespace gr::softfec::wlan {

struct synchronisation {
    int64_t start;    ///< the packet's first sample, by its strongest path
    int first_path;   ///< relative to the strongest, so zero or negative
    int last_path;    ///< zero or positive
    double frequency; ///< radians a sample
    sample dc;

    /// Where to open the FFT window, relative to the end of the strongest path's guard interval.
    int window_offset(int guard) const;
};

/// Confirms a detection by its long training field, and measures timing, frequency and DC there.
class synchroniser
{
public:
    /// The samples that are used, around detection::end.
    static constexpr int look_behind = 192;
    static constexpr int look_ahead = 208;

    explicit synchroniser(fourier_transform& transform);

    std::optional<synchronisation> synchronise(sample_history& history, const detection& found);

private:
    std::optional<synchronisation> find_timing(const sample* at_end, const detection& found,
                                               sample dc);

    sample_vector d_training;
    sample_vector d_folded;
    std::vector<float> d_delay_profile;
};

} // namespace gr::softfec::wlan
