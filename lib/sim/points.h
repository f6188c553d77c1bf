// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/bit_mapping.h"

#include <gnuradio/softfec/modem/constellation.h>

// The points that the simulator sends a code on.

namespace gr::softfec::sim {

/// That of the code's standard, or else the named constellation as it is.
SOFTFEC_API bit_mapping mapping_of(const any_code& code, const std::string& constellation);

constellation points_of(const bit_mapping& mapping);

/// Empty unless the bits go onto 802.11's labels in their own order.
std::optional<modulation> square_form(const bit_mapping& mapping);

/// What symbol_demapper is for square QAM, for any points.
class point_likelihoods
{
public:
    explicit point_likelihoods(const mapper& points);

    void demap(const std::complex<float>* symbols, const std::complex<float>* gains, size_t count,
               float noise_variance, float* log_likelihoods) const;

private:
    constellation d_points; ///< by label, with the first bit lowest
};

} // namespace gr::softfec::sim
