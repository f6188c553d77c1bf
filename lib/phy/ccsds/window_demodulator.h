// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <gnuradio/softfec/ccsds.h>

#include <utility>

namespace gr::softfec::ccsds {

/// Tuned: from this symbol rate on, Doppler hardly matters, and speed does.
constexpr double fast_symbol_rate = 1e6;

/// The soft symbols of one window. Their signs and, for QPSK, their order are still ambiguous.
struct demodulated {
    std::vector<float> soft_symbols;
    std::vector<float> times; ///< in symbols; one for each pair of QPSK, and otherwise for each
    double carrier = 0;       ///< in cycles a sample
    bool has_lock = false;
};

/// Works on windows of so many symbols, with unit power, that lie `block` symbols apart.
class window_demodulator
{
public:
    virtual ~window_demodulator() = default;

    /// The samples before and after the window that it needs too.
    virtual size_t margin() const = 0;
    virtual void run(const sample_vector& window, bool is_real, demodulated& out) = 0;
};

std::unique_ptr<window_demodulator> make_psk_demodulator(const settings& link, size_t window,
                                                         size_t block);
std::unique_ptr<window_demodulator> make_fsk_demodulator(const settings& link, size_t window);

/// Where the carrier may lie, in cycles a sample.
inline std::pair<double, double> carrier_range(const settings& link, bool is_real)
{
    const double width = link.symbol_rate / link.sample_rate;
    if (link.offset)
        return {*link.offset / link.sample_rate - width, *link.offset / link.sample_rate + width};
    return {is_real ? 0 : -0.5, 0.5};
}

} // namespace gr::softfec::ccsds
