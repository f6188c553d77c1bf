// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/fourier.h"
#include "phy/wlan/rx/packet_detector.h"

#include <array>

namespace gr::softfec::wlan {

struct synchronisation {
    int64_t start;    ///< the packet's first sample, by its strongest path
    int first_path;   ///< in ticks from the strongest, so zero or negative
    int last_path;    ///< zero or positive
    int subchannel;   ///< the strongest, counted from the lowest
    double frequency; ///< radians a sample
    std::array<sample, max_antennas> dc;
    int last_faint_path = 0;

    /// Where to open the FFT window, in ticks from the end of the strongest path's guard interval.
    int window_offset(int guard) const;
};

/// Confirms a detection by its long training field, in whichever subchannels it lies, and measures
/// timing, frequency and DC there.
class ofdm_synchroniser
{
public:
    /// The ticks that are used, around detection::end.
    static constexpr int look_behind = 192;
    static constexpr int look_ahead = 208;

    ofdm_synchroniser(fourier_transform& transform, const receiver_settings& settings);

    std::optional<synchronisation> synchronise(antennas& input, const detection& found);

private:
    static constexpr int trials = 128;
    static constexpr int correlation_size = 256;
    using delay_profile = std::array<float, trials>;

    struct candidate {
        synchronisation timing;
        double match; ///< the share of the energy in the strongest path
    };

    void fold(const sample* first, double frequency, sample dc, sample_vector& folded);
    void correlate(const sample_vector& folded);
    candidate find_timing(const detection& found, double frequency);
    bool refine(synchronisation& timing, const detection& found);
    sample mean_before(const sample* end) const;

    fourier_transform& d_transform;
    sample_kernels d_kernels;
    int d_width;
    bool d_is_narrow;
    sample_vector d_matched_spectrum;
    std::vector<float> d_hann;
    std::array<const sample*, max_antennas> d_at_end{}; ///< of the detection
    std::vector<sample_vector> d_folded;                ///< by antenna
    std::vector<delay_profile> d_profiles;              ///< by subchannel
};

} // namespace gr::softfec::wlan
