// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/modem/constellation.h>

namespace gr::softfec {

/// Points that decide some of the bits of a symbol: all of them, or those of one axis.
struct point_set {
    constellation points;       ///< by the label that those bits make
    std::vector<size_t> places; ///< of the bits in the symbol
};

struct demap_job {
    const std::complex<float>* symbols;
    const std::complex<float>* gains; ///< or null
    size_t count;
    float noise_variance;
    size_t bits; ///< of a whole symbol
    float* soft_bits;
};

/// Soft bit i of each symbol becomes signs[i] times its soft bit sources[i].
struct relabelling {
    std::vector<int32_t> sources;
    std::vector<float> signs;
};

struct point_kernels {
    explicit point_kernels(instruction_set set);

    void (*demap)(const point_set& set, demapping method, const demap_job& job);
    void (*relabel)(const relabelling& change, const float* in, size_t symbols, float* out);
};

} // namespace gr::softfec
