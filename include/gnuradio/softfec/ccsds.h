// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/any_code.h>

#include <complex>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// CCSDS telemetry (131.0-B), and the many spacecraft links that are like it.

namespace gr::softfec::ccsds {

/// With `none`, the real part of each sample is a soft symbol, for one coded bit.
enum class modulation { none, bpsk, qpsk, oqpsk, fsk };

/// From a name such as "oqpsk".
SOFTFEC_API modulation parse_modulation(const std::string& name);

/// What both ends must agree on. Empty text and zero stand for the usual choice.
struct settings {
    modulation scheme = modulation::bpsk;
    double sample_rate = 2;
    double symbol_rate = 1;
    /// The carrier in Hz. A receiver searches near it, or without it, everywhere.
    std::optional<double> offset{};

    std::string code = "conv-ccsds"; ///< a SPEC, or "none"
    std::string outer{};             ///< "rs-255-223", or "none" after an LDPC or turbo code
    size_t frame_bytes = 0;          ///< without parity; interleaving and shortening follow from it
    bool differential = false;
    size_t randomiser = 255; ///< its period: 255, 131071, or 0 for none
    std::string marker{};    ///< in hexadecimal, or "none"
    bool marker_in_frame = false;
    int threads = 1; ///< of a receiver, which uses up to two

    /// Codes as objects, which take the place of `code` and `outer`.
    std::optional<any_code> code_object{};
    std::optional<any_code> outer_object{};
};

/// A frame without its parity. Places and lengths count samples of the input.
struct frame {
    std::vector<uint8_t> data;
    uint64_t sample = 0; ///< where its marker starts
    uint64_t samples = 0;
    double sample_rate = 0;
    double cfo_hz = 0;
    int corrected_bytes = 0; ///< by Reed-Solomon
};

/// Gives out only frames that their block code vouches for; without one, their CRC-16 must.
class SOFTFEC_API receiver
{
public:
    explicit receiver(const settings& link);
    receiver(const receiver&) = delete;
    receiver& operator=(const receiver&) = delete;
    ~receiver();

    /// Takes the next part of a stream, and returns the frames that it completes. Real samples are
    /// audio: a carrier for PSK, and a discriminator's output for FSK.
    std::vector<frame> push(const std::complex<float>* samples, size_t count);
    /// Ends the stream and returns its last frames.
    std::vector<frame> flush();

    /// How far frames got, and why they were dropped.
    std::map<std::string, uint64_t> counters() const;

    /// Other values of options that it has tried. Under "decodes" are those that gave a frame while
    /// the settings gave none; under "shows_markers" those that show more markers; and under
    /// "fits_headers" those with which the frames' headers make more sense.
    std::map<std::string, options> hints() const;

private:
    class stages;
    std::unique_ptr<stages> d_stages;
};

/// Makes one unbroken signal, with unit mean power.
class SOFTFEC_API transmitter
{
public:
    explicit transmitter(const settings& link);
    transmitter(const transmitter&) = delete;
    transmitter& operator=(const transmitter&) = delete;
    ~transmitter();

    size_t frame_bytes() const;
    /// Whether no code vouches for the frames, so that each must end with its CRC-16.
    bool needs_crc() const;

    /// Takes whole frames. The last few symbols come with the next call, or with flush().
    std::vector<std::complex<float>> transmit(const std::vector<uint8_t>& frames);
    /// Ends the signal and returns its last samples.
    std::vector<std::complex<float>> flush();

    /// The same in steps, since one frame can have gigabytes of samples. These two make no samples
    /// yet, and return how many frames they add to the queue.
    size_t enqueue(const std::vector<uint8_t>& frames);
    size_t enqueue_end();
    /// About so many samples, or what is left. Empty only if nothing waits.
    std::vector<std::complex<float>> dequeue(size_t samples);

private:
    class stages;
    std::unique_ptr<stages> d_stages;
};

} // namespace gr::softfec::ccsds
