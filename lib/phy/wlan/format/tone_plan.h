// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <cstdint>

// Durations count ticks of 50 ns: the samples of a 20 MHz channel. Widths count 20 MHz subchannels.
// A channel of 10 or 5 MHz has a width of one, and longer ticks.

namespace gr::softfec::wlan {

// IEEE 802.11-2020, 17.3.2.4.
constexpr int legacy_period = 64;
constexpr int long_guard = 16;
constexpr int legacy_symbol = legacy_period + long_guard;

// The legacy preamble, which begins every packet: 17.3.3.
constexpr int short_training_period = 16;
constexpr int short_training_ticks = 160;
constexpr int long_training_guard = 32;
constexpr int preamble_ticks = 320;

// A second antenna is so much early, in the legacy part and after it: 19.3.9.3.2 and 19.3.9.4.2.
constexpr int legacy_cyclic_shift = 4;
constexpr int later_cyclic_shift = 8;

constexpr int max_width = 4;
constexpr int max_streams = 2;

/// The subcarriers of a format: two runs, on either side of DC. Vectors "by tone" have an entry for
/// each.
struct tone_plan {
    int width = 1;
    int period = legacy_period;
    std::vector<int> subcarriers;
    double power_tones = 0;          ///< this many tones of magnitude 1 give unit power
    bool turns_by_subchannel = true; ///< see subchannel_turn

    /// By tone. Tones that carry neither data nor pilots always have their long training value.
    sample_vector short_training;
    std::vector<float> long_training;
    /// What release 0.1.0 sent in place of the 1x and 2x HE-LTF above 20 MHz; otherwise empty.
    std::vector<float> former_long_training;

    std::vector<uint16_t> data_tones;
    std::vector<uint16_t> mapped_data_tones; ///< in the order of the LDPC tone mapper
    size_t interleaver_columns = 0;
    size_t interleaver_rotation = 0; ///< of a second stream

    std::vector<uint16_t> pilot_tones;
    std::vector<float> pilot_pattern;
    bool pilots_rotate = false; ///< the pattern moves on by one place each symbol

    size_t size() const { return subcarriers.size(); }
};

const tone_plan& legacy_tones();

/// Those of HT and VHT.
const tone_plan& ht_tones(int width = 1);

/// The tones of an HE packet's L-SIG, which train four more; and those of HE-SIG-A, which use them.
const tone_plan& he_legacy_signal_tones();
const tone_plan& he_signal_tones();

/// For the data and the 4x HE-LTF; with a size of 1 or 2, for a shorter HE-LTF.
const tone_plan& he_tones(int width, int ltf_size = 4);

/// Rows are streams, and columns the long training symbols: IEEE 802.11-2020, 19.3.9.4.6. From VHT
/// on, the pilots of both streams follow the first row.
constexpr float training_sign(size_t stream, size_t symbol)
{
    return stream == 0 && symbol == 1 ? -1 : 1;
}

/// To lower the peaks of a wide packet, the formats before HE turn some of its subchannels.
constexpr sample subchannel_turn(int width, int subcarrier)
{
    if (width == 2 && subcarrier >= 0)
        return {0, 1};
    return width == 4 && subcarrier >= -legacy_period ? -1 : 1;
}

/// By tone: exp(j (phase + subcarrier * slope)).
void phase_ramp(const tone_plan& tones, float phase, float slope, sample* out);
using softfec::phase_ramp;

} // namespace gr::softfec::wlan
