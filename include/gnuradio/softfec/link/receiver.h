// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/link/code.h>
#include <gnuradio/softfec/modem/qam.h>

#include <map>

namespace gr::softfec::link {

/// What is measured of a burst.
struct reception {
    uint64_t sample = 0;  ///< its first, in the input
    uint64_t samples = 0; ///< its length there
    double sample_rate = 0;
    float snr_db = 0; ///< Es/N0 after the equaliser
    float cfo_hz = 0;
    float clock_ppm = 0; ///< positive if the receiver samples too fast
};

/// A frame whose CRC-32 holds.
struct frame {
    std::vector<uint8_t> bytes; ///< the payload, then the CRC
    std::string code;
    std::string coding; ///< "ldpc", "nonbinary", "bcc" or "turbo"
    modulation scheme = modulation::qpsk;
    reception measured;
};

/// Rates are in Hz.
struct receiver_settings {
    double sample_rate = 1e6;
    double symbol_rate = 0;    ///< zero for half the sample rate
    std::vector<code> codes{}; ///< beyond the built-in ones
    int max_iterations = 30;   ///< of the LDPC decoders
    instruction_set simd = instruction_set::automatic;
    int threads = 1; ///< the result does not depend on their number
    /// Settings such as "rule=nms", for every code that has them; the others keep their default.
    std::string decoder{};
    /// The work for bursts that nearly decode: 1 is up to eight further passes, and 0 is none.
    double effort = 1;
};

/// The matched filter, synchroniser, demapper and decoder in one. The result does not depend on how
/// the stream is cut into calls, and memory does not grow with its length.
class SOFTFEC_API receiver
{
public:
    explicit receiver(const receiver_settings& settings = {});
    receiver(const receiver&) = delete;
    receiver& operator=(const receiver&) = delete;
    ~receiver();

    /// Returns the frames that these samples complete. Samples that are not finite count as zero.
    std::vector<frame> push(const std::complex<float>* samples, size_t count);

    /// Ends the stream and returns its last frames. Sample numbers go on counting in the next one.
    std::vector<frame> flush();

    /// How far bursts got, and why they were dropped.
    std::map<std::string, uint64_t> counters() const;

private:
    struct parts;
    std::unique_ptr<parts> d_parts;
};

} // namespace gr::softfec::link
