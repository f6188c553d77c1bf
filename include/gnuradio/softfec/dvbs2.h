// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <complex>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// DVB-S2 (ETSI EN 302 307-1).

namespace gr::softfec::dvbs2 {

/// What the header of a frame announces.
struct SOFTFEC_API mode {
    int modcod = 4; ///< from 1 to 28, as in the standard
    bool is_short = false;
    bool has_pilots = true;

    /// Such as "qpsk-1/2" or "32apsk-9/10".
    std::string name() const;
};

/// The standard's number for a name such as "8psk-3/4".
SOFTFEC_API int parse_modcod(const std::string& name);

/// What both ends must agree on. Rates are in Hz.
struct signal {
    double sample_rate = 2;
    double symbol_rate = 1;
    double offset = 0;      ///< of the carrier, in Hz; a receiver searches around it
    uint32_t gold_code = 0; ///< of the physical layer's scrambler
    int threads = 1;        ///< of a receiver, which uses up to two
};

/// What one frame carried. Places and lengths count samples of the input.
struct frame {
    /// The whole packets of a transport stream that end in this frame. For a generic stream, the
    /// baseband frame: its header and its data field.
    std::vector<uint8_t> data;
    bool is_transport_stream = false;
    mode sent_as{};
    uint64_t sample = 0;
    uint64_t samples = 0;
    double sample_rate = 0;
    double cfo_hz = 0;
    double snr_db = 0; ///< Es/N0
    int iterations = 0;
};

/// Gives out only frames that their BCH code vouches for.
class SOFTFEC_API receiver
{
public:
    /// Of several input streams it follows the one with this identifier, or else the first it sees.
    explicit receiver(const signal& link, std::optional<uint8_t> stream = std::nullopt);
    receiver(const receiver&) = delete;
    receiver& operator=(const receiver&) = delete;
    ~receiver();

    /// Takes the next part of a stream, and returns the frames that it completes.
    std::vector<frame> push(const std::complex<float>* samples, size_t count);
    /// Ends the stream and returns its last frames.
    std::vector<frame> flush();

    /// How far frames got, and why they were dropped.
    std::map<std::string, uint64_t> counters() const;

private:
    class stages;
    std::unique_ptr<stages> d_stages;
};

/// Sends a transport stream as one unbroken signal, with unit mean power.
class SOFTFEC_API transmitter
{
public:
    /// The roll-off is 0.35, 0.25 or 0.2.
    explicit transmitter(const signal& link, const mode& first = {}, double roll_off = 0.35);
    transmitter(const transmitter&) = delete;
    transmitter& operator=(const transmitter&) = delete;
    ~transmitter();

    /// For the frames from now on.
    void set_mode(const mode& next);

    /// Takes whole packets of 188 bytes. What fills no frame waits for more, or for flush().
    std::vector<std::complex<float>> transmit(const std::vector<uint8_t>& packets);
    /// Ends the signal and returns its last samples.
    std::vector<std::complex<float>> flush();

    /// The same in steps, since one frame can have gigabytes of samples. These two make no samples
    /// yet, and return how many frames they add to the queue.
    size_t enqueue(const std::vector<uint8_t>& packets);
    size_t enqueue_end();
    /// About so many samples, or what is left. Empty only if nothing waits.
    std::vector<std::complex<float>> dequeue(size_t samples);

private:
    class stages;
    std::unique_ptr<stages> d_stages;
};

} // namespace gr::softfec::dvbs2
