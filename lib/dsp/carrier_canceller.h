// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/drift_filter.h"
#include "dsp/sample_history.h"
#include "dsp/spectrum.h"

namespace gr::softfec {

/// Finds steady carriers beside a wide signal, and subtracts them as the samples come. DC is left
/// alone.
class carrier_canceller
{
public:
    /// The samples before the end of a history that it may read.
    static constexpr size_t memory = 2048;

    explicit carrier_canceller(instruction_set simd);

    /// Cleans what has been appended since the last call.
    void clean(sample_history& history);

    /// For a new stream.
    void restart(int64_t position);

private:
    struct carrier {
        double frequency;       ///< radians a sample, as first measured
        double phase;           ///< by that frequency, in the middle of the block
        drift_filter deviation; ///< from that phase
        drift_filter amplitude;
        double evidence; ///< that subtracting it does good
        bool is_subtracted;
        sample_vector wave; ///< over the block, with unit amplitude
    };

    void follow(const sample* residue);
    void survey(const sample* samples);
    void adopt(double bin, double noise);
    void advance(carrier& one, double blocks) const;

    sample_kernels d_kernels;
    spectrum d_spectrum;
    std::vector<float> d_window;
    sample_vector d_tapered;
    sample_vector d_products;
    sample_vector d_ones;
    std::vector<float> d_powers;
    std::vector<carrier> d_carriers;
    int64_t d_start = 0;
    size_t d_cleaned = 0;
};

} // namespace gr::softfec
