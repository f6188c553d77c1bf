// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <vector>

namespace gr::softfec::wlan {

/// The noise of one antenna on each tone of each symbol, from the squared errors there.
class noise_map
{
public:
    /// Turns the errors into the reciprocal of the noise. A symbol's tones start `stride` after
    /// those of the one before.
    void weigh(float* errors, size_t symbols, size_t tones, size_t stride);

private:
    void average_in_time(const float* errors, size_t stride);
    float usual_level();
    void find_steady_levels(const float* errors, size_t stride, float usual);

    size_t d_symbols = 0;
    size_t d_tones = 0;
    std::vector<float> d_recent; ///< by symbol and tone: the mean over the nearest symbols
    std::vector<float> d_steady; ///< by tone
    std::vector<float> d_scratch;
};

} // namespace gr::softfec::wlan
