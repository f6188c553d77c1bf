// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/modem/qam.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace gr::softfec::sim {

/// Changes symbols in place, and returns their gains, or null without fading.
using channel_step =
    std::function<const std::complex<float>*(std::complex<float>* symbols, size_t count)>;

/// All that lies between messages and channel symbols, on both sides. One thread uses it at a time.
class SOFTFEC_API scheme
{
public:
    virtual ~scheme() = default;

    virtual size_t message_bits() const = 0;
    virtual size_t symbols() const = 0;

    /// Es/Eb: the information bits in a symbol.
    virtual double spectral_efficiency() const = 0;

    /// How many frames a call should have for full speed. The default takes as many as there are.
    virtual size_t preferred_frames() const { return SIZE_MAX; }

    /// Symbols have unit mean energy.
    virtual void transmit(const uint8_t* messages, size_t frames, std::complex<float>* symbols) = 0;

    /// A receiver may ignore what it is told of the channel. `gains` is null without fading.
    virtual void receive(const std::complex<float>* symbols, const std::complex<float>* gains,
                         float noise_variance, size_t frames, const decoder_output& output) = 0;

    /// Transmits, passes the symbols through the channel in their order, and receives.
    virtual void exchange(const uint8_t* messages, size_t frames, const channel_step& channel,
                          float noise_variance, const decoder_output& output)
    {
        std::vector<std::complex<float>> sent(frames * symbols());
        transmit(messages, frames, sent.data());
        receive(sent.data(), channel(sent.data(), sent.size()), noise_variance, frames, output);
    }
};

/// Any code on a named_constellation, with a receiver that knows the channel. A standard's code
/// gets its standard's labels and bit interleaver. Bits that only fill a frame's last symbol are
/// not charged to Eb. The settings are the decoder's.
SOFTFEC_API std::unique_ptr<scheme> make_coded_modulation(const any_code& code,
                                                          const std::string& constellation,
                                                          demapping method,
                                                          const options& settings = {});

/// The same for any encoder, whose bits go onto 802.11's labels in their own order.
SOFTFEC_API std::unique_ptr<scheme> make_coded_modulation(std::shared_ptr<encoder> encoder,
                                                          std::shared_ptr<decoder> decoder,
                                                          modulation constellation,
                                                          demapping method);

/// The same for a decoder that takes the log-likelihoods of whole points.
SOFTFEC_API std::unique_ptr<scheme> make_symbol_modulation(std::shared_ptr<encoder> encoder,
                                                           std::shared_ptr<decoder> decoder,
                                                           modulation constellation);

/// Frames of `bits` with hard decisions and no code.
SOFTFEC_API std::unique_ptr<scheme> make_uncoded(size_t bits, modulation constellation,
                                                 demapping method);

} // namespace gr::softfec::sim
