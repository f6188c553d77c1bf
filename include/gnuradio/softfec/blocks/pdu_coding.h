// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/blocks/coding_options.h>
#include <gnuradio/softfec/codec.h>

#include <memory>
#include <vector>

namespace gr::softfec {

/// Encodes or decodes each PDU from the port "in" to the port "out", with its metadata. A PDU holds
/// a whole number of frames, of the first code or of the one that its entry "code" names. The block
/// takes over the encoders or decoders that it is given.
class SOFTFEC_API pdu_coder : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<pdu_coder>;

    /// Message bits in, code bits out; a bit in each byte.
    static sptr make_encoder(std::vector<std::shared_ptr<encoder>> encoders);

    /// Floats in, bits out. The metadata gains "iterations" (the most of any frame), "checks_hold"
    /// (for all frames) and, with `soft_output`, "soft_bits".
    static sptr make_decoder(std::vector<std::shared_ptr<decoder>> decoders,
                             bool soft_output = false);

    /// The same, with options. A packed PDU ends with up to seven bits that only fill its last
    /// byte.
    static sptr make_encoder_with(std::vector<std::shared_ptr<encoder>> encoders,
                                  const coding_options& options);
    static sptr make_decoder_with(std::vector<std::shared_ptr<decoder>> decoders,
                                  const coding_options& options);

    /// The same, with complex symbols for code bits and floats.
    static sptr make_modulator(std::vector<std::shared_ptr<modulator>> modulators);
    static sptr make_demodulator(std::vector<std::shared_ptr<demodulator>> demodulators,
                                 bool soft_output = false);

    /// Packets of up to 65535 bytes in, with a length and a CRC; a bit in each byte out. The
    /// decoder takes floats. Each passes a bad PDU to its port "failed", with the entry "error".
    static sptr make_packet_encoder(const any_code& code);
    static sptr make_packet_decoder(const any_code& code, const options& settings = {});

    /// Messages of the wrong type, length or code, bad packets, and those that found no room.
    virtual uint64_t rejected_messages() const = 0;
};

} // namespace gr::softfec
