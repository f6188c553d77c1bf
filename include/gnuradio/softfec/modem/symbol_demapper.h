// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/modem/qam.h>

namespace gr::softfec {

/// For a code whose symbols are whole constellation points, such as GF(64) on 64-QAM.
class SOFTFEC_API symbol_demapper
{
public:
    explicit symbol_demapper(modulation scheme);

    modulation scheme() const { return d_scheme; }
    size_t values_per_symbol() const { return size_t{1} << bits_per_symbol(d_scheme); }

    /// Writes ln P(symbol | point), plus a constant, for all points of each symbol. They are
    /// ordered by label, with the first bit lowest. The arguments are those of qam_demapper::demap.
    void demap(const std::complex<float>* symbols, const std::complex<float>* gains, size_t count,
               float noise_variance, float* log_likelihoods) const;

private:
    modulation d_scheme;
    std::vector<float> d_levels; ///< of one axis, by label
};

} // namespace gr::softfec
