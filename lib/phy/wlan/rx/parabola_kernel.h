// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <cstddef>

namespace gr::softfec::wlan {

/// Parabolas through the neighbours of each tone, from running sums. Rows have `count` values, a
/// multiple of 8.
struct parabola_fit {
    size_t count;
    const double* weights; ///< a row for each power of the subcarrier number
    /// Before the first neighbour and after the last: for the real and then the imaginary part, a
    /// row for each power. These rows are `sum_pitch` apart.
    const double* before;
    const double* after;
    size_t sum_pitch;
    const double* measured; ///< a row for each part
    double* fitted;
};

/// Returns the squared distance between the fitted and the measured values.
using parabola_kernel = double (*)(const parabola_fit& fit);

parabola_kernel parabola_kernel_for(instruction_set set);

} // namespace gr::softfec::wlan
