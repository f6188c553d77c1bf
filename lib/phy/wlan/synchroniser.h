// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/detector.h"
#include "phy/wlan/fourier.h"

#include <array>

namespace gr::softfec::wlan {

struct synchronisation {
    int64_t start;    ///< the packet's first sample, by its strongest path
    int first_path;   ///< in ticks from the strongest, so zero or negative
    int last_path;    ///< zero or positive
    int subchannel;   ///< the strongest, counted from the lowest
    double frequency; ///< radians a sample
    sample dc;

    /// Where to open the FFT window, in ticks from the end of the strongest path's guard interval.
    int window_offset(int guard) const;
};

/// Confirms a detection by its long training field, in whichever subchannels it lies, and measures
/// timing, frequency and DC there.
class synchroniser
{
public:
    /// The ticks that are used, around detection::end.
    static constexpr int look_behind = 192;
    static constexpr int look_ahead = 208;

    synchroniser(fourier_transform& transform, int width, instruction_set simd);

    std::optional<synchronisation> synchronise(sample_history& history, const detection& found);

private:
    static constexpr int trials = 128;
    static constexpr int correlation_size = 256;
    using delay_profile = std::array<float, trials>;

    void fold(const sample* first, double frequency, sample dc);
    void correlate();
    std::optional<synchronisation> find_timing(const detection& found, sample dc);
    sample mean_of_short_training(const sample* end) const;

    fourier_transform& d_transform;
    sample_kernels d_kernels;
    int d_width;
    sample_vector d_matched_spectrum;
    std::vector<float> d_hann;
    sample_vector d_folded;
    sample_vector d_ramp;
    std::vector<delay_profile> d_profiles; ///< by subchannel
};

} // namespace gr::softfec::wlan
