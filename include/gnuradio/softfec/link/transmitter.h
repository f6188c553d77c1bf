// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/link/code.h>
#include <gnuradio/softfec/modem/qam.h>

namespace gr::softfec::link {

/// Of one burst.
constexpr size_t max_payload_bytes = 65535;

/// Makes bursts with unit mean power.
class SOFTFEC_API transmitter
{
public:
    /// From 1.4 to 512 samples a symbol; the number need not be whole.
    explicit transmitter(double samples_per_symbol = 2);
    transmitter(const transmitter&) = delete;
    transmitter& operator=(const transmitter&) = delete;
    ~transmitter();

    /// Whether the code bits are spread over the whole burst from now on. That is version 2 of the
    /// burst. Turbo bursts have an interleaver of their own, and stay at version 1.
    void set_interleaving(bool interleaves);

    /// One burst; the CRC-32 is added here. The code "turbo" needs QPSK.
    std::vector<std::complex<float>> transmit(const std::vector<uint8_t>& payload, const code& code,
                                              modulation scheme);

private:
    struct parts;
    std::unique_ptr<parts> d_parts;
};

} // namespace gr::softfec::link
