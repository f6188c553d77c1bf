// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/wlan/packet.h>

#include <complex>
#include <memory>

namespace gr::softfec::wlan {

/// Makes 802.11a/b/g/n/ac/ax packets with unit mean power.
class SOFTFEC_API transmitter
{
public:
    /// The scrambler seed, 1 to 127, is that of the first packet; it then counts up.
    explicit transmitter(int scrambler_seed = 0x5d);
    transmitter(const transmitter&) = delete;
    transmitter& operator=(const transmitter&) = delete;
    ~transmitter();

    /// Packets are resampled to this rate; with zero, they have that of their bandwidth.
    void set_sample_rate(double rate);

    /// One packet. Frames are sent as given, so they should end in their FCS. Only an aggregated
    /// mode takes more than one.
    std::vector<std::complex<float>> transmit(const std::vector<byte_string>& frames,
                                              const packet_mode& mode);

    /// The same for any mode, with the samples of each antenna: two for two streams or STBC. The
    /// antennas share the power.
    std::vector<std::vector<std::complex<float>>>
    transmit_by_antenna(const std::vector<byte_string>& frames, const packet_mode& mode);

private:
    struct parts;
    std::unique_ptr<parts> d_parts;
    int d_scrambler_seed;
};

} // namespace gr::softfec::wlan
