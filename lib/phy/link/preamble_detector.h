// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/link/format.h"

#include <optional>

namespace gr::softfec::link {

struct detection {
    int64_t origin;   ///< the sample nearest to the symbol at place 0
    double frequency; ///< radians a symbol
    double power;
    bool steady;  ///< the carrier holds its phase through the preamble
    double noise; ///< a rough share of the power
};

/// Finds preambles in a stream of two samples a symbol.
class preamble_detector
{
public:
    explicit preamble_detector(instruction_set simd);

    /// The next detection; empty when the samples run out.
    std::optional<detection> scan(sample_history& history);

    /// The first origin that is still to be tried.
    int64_t position() const { return d_position; }
    void go_on_from(int64_t position) { d_position = position; }

private:
    const sample* without_dc(sample_history& history, int64_t first);
    void correlate(const sample* samples);
    std::optional<detection> steady_near(const sample* samples, size_t peak);
    std::optional<detection> confirm(const sample* samples, size_t offset);

    sample_kernels d_kernels;
    std::vector<float> d_expected_steps;
    sample_vector d_without_dc;
    sample_vector d_steps;
    sample_vector d_matches;
    sample_vector d_sums;
    int64_t d_position = -2 * static_cast<int64_t>(settling_symbols);
};

} // namespace gr::softfec::link
