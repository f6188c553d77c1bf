// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/samples.h"

namespace gr::softfec::wlan {

constexpr int fft_size = 64;
constexpr int long_guard = 16;
constexpr int short_guard = 8;

// The legacy preamble, which begins every packet.
constexpr int short_training_period = 16;
constexpr int short_training_samples = 160;
constexpr int long_training_guard = 32;
constexpr int preamble_samples = 320;

/// The subcarriers of a format. Vectors "by tone" have an entry for each of `subcarriers`.
struct tone_plan {
    std::vector<int> subcarriers;
    std::vector<size_t> data_tones;
    std::vector<size_t> pilot_tones;
    sample_vector short_training; ///< by tone
    sample_vector long_training;  ///< by tone
    std::vector<float> pilot_pattern;
    bool pilots_rotate = false; ///< the pattern moves on by one place each symbol
    size_t interleaver_columns = 0;

    size_t size() const { return subcarriers.size(); }
    size_t bin(size_t tone) const { return (subcarriers[tone] + fft_size) % fft_size; }
};

const tone_plan& legacy_tones();
const tone_plan& ht_tones();

} // namespace gr::softfec::wlan
